// A piano roll of a whole song. A click or the arrow keys seek.
import { el } from "./dom.js";
import { clock, t } from "./words.js";

/** @typedef {import("./types.js").Roll["keys"][number]} Stroke */

const COLOURS = [172, 28, 214, 338, 96, 268, 48, 196].map((hue) => `hsl(${hue} 62% 48%)`);
const DRUMS = "#8a939199";

/** @param {HTMLCanvasElement} canvas */
function penOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

export class Roll {
  /**
   * @param {number} seconds
   * @param {(time: number) => void} seek
   * @param {() => number} position
   */
  constructor(seconds, seek, position) {
    /** @type {Stroke[]} */
    this.keys = [];
    this.seconds = seconds || 1;
    this.drawn = -1; // the time that the canvas shows
    /** @param {MouseEvent} event */
    const onclick = (event) => seek((event.offsetX / this.canvas.clientWidth) * seconds);
    /** @param {KeyboardEvent} event */
    function onkeydown(event) {
      const step = { ArrowLeft: -5, ArrowRight: 5, Home: -seconds }[event.key];
      if (!step) return;
      event.preventDefault();
      seek(position() + step);
    }
    const slider = {
      role: "slider",
      tabindex: 0,
      "aria-label": t("position"),
      "aria-valuemax": Math.round(seconds),
    };
    /** @type {HTMLCanvasElement} */
    this.canvas = el("canvas", { ...slider, onclick, onkeydown });
    this.notes = document.createElement("canvas");
    this.notes.width = 0;
  }

  /** @param {Stroke[]} keys */
  show(keys) {
    this.keys = keys;
    this.notes.width = 0;
  }

  /**
   * Every note, drawn once for each size of the window. Drums lie along the bottom.
   * @param {number} width
   * @param {number} height
   */
  paint(width, height) {
    for (const canvas of [this.canvas, this.notes]) Object.assign(canvas, { width, height });
    const pen = penOf(this.notes);
    const pitched = this.keys.filter(([, , , channel]) => channel >= 0).map(([, , key]) => key);
    const low = pitched.reduce((a, b) => Math.min(a, b), 60) - 2;
    const high = pitched.reduce((a, b) => Math.max(a, b), 72) + 2;
    const step = (0.92 * height) / (high - low);
    const [scale, thickness] = [width / this.seconds, Math.max(3, step)];
    let inked = Number.NaN;
    for (const [start, end, key, channel] of this.keys) {
      const [x, y, length] = [start * scale, (high - key) * step, (end - start) * scale - 1];
      if (channel !== inked)
        pen.fillStyle = channel < 0 ? DRUMS : COLOURS[channel % COLOURS.length];
      inked = channel;
      if (channel < 0) {
        pen.fillRect(x, 0.95 * height, 1.5, height);
      } else if (length < 3) {
        pen.fillRect(x, y, 2, thickness); // a long song has very many, and corners are slow
      } else {
        pen.beginPath();
        pen.roundRect(x, y, length, thickness, 3);
        pen.fill();
      }
    }
  }

  /** @param {number} time */
  draw(time) {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map((n) =>
      Math.round(n * devicePixelRatio),
    );
    if (!width || (time === this.drawn && width === this.notes.width)) return;
    if (width !== this.notes.width) this.paint(width, height);
    this.drawn = time;
    const [pen, x] = [penOf(this.canvas), (time / this.seconds) * width];
    pen.clearRect(0, 0, width, height);
    pen.globalAlpha = 0.45;
    pen.drawImage(this.notes, 0, 0);
    pen.globalAlpha = 1;
    if (x >= 1) pen.drawImage(this.notes, 0, 0, x, height, 0, 0, x, height);
    pen.fillStyle = getComputedStyle(this.canvas).color;
    pen.fillRect(x - devicePixelRatio, 0, 2 * devicePixelRatio, height);
    this.canvas.setAttribute("aria-valuenow", String(Math.round(time)));
    this.canvas.setAttribute("aria-valuetext", clock(time));
  }
}
