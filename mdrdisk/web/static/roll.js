// A piano roll of a whole song. A click or the arrow keys seek.
import { el } from "./dom.js";
import { clock, t } from "./words.js";

const HUES = [172, 28, 214, 338, 96, 268, 48, 196];

export class Roll {
  constructor(keys, seconds, seek, position) {
    Object.assign(this, { keys, seconds: seconds || 1 });
    const onclick = (event) => seek((event.offsetX / this.canvas.clientWidth) * seconds);
    function onkeydown(event) {
      const step = { ArrowLeft: -5, ArrowRight: 5, Home: -seconds }[event.key];
      if (!step) return;
      event.preventDefault();
      seek(position() + step);
    }
    const slider = { role: "slider", tabindex: 0, "aria-label": t("position"), "aria-valuemax": Math.round(seconds) };
    this.canvas = el("canvas", { ...slider, onclick, onkeydown });
    this.notes = document.createElement("canvas");
    this.notes.width = 0;
    const pitched = keys.filter(([, , , channel]) => channel >= 0).map(([, , key]) => key);
    this.low = pitched.reduce((a, b) => Math.min(a, b), 60) - 2;
    this.high = pitched.reduce((a, b) => Math.max(a, b), 72) + 2;
  }

  // Every note, drawn once for each size of the window. Drums lie along the bottom.
  paint(width, height) {
    for (const canvas of [this.canvas, this.notes]) Object.assign(canvas, { width, height });
    const pen = this.notes.getContext("2d");
    const step = (0.92 * height) / (this.high - this.low);
    for (const [start, end, key, channel] of this.keys) {
      const [x, length] = [start, end - start].map((time) => (time / this.seconds) * width);
      pen.fillStyle = channel < 0 ? "#8a939199" : `hsl(${HUES[channel % HUES.length]} 62% 48%)`;
      pen.beginPath();
      if (channel < 0) pen.rect(x, 0.95 * height, 1.5, height);
      else pen.roundRect(x, (this.high - key) * step, Math.max(2, length - 1), Math.max(3, step), 3);
      pen.fill();
    }
  }

  draw(time) {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map((n) => Math.round(n * devicePixelRatio));
    if (!width || (time === this.drawn && width === this.notes.width)) return;
    if (width !== this.notes.width) this.paint(width, height);
    this.drawn = time;
    const [pen, x] = [this.canvas.getContext("2d"), (time / this.seconds) * width];
    pen.clearRect(0, 0, width, height);
    pen.globalAlpha = 0.45;
    pen.drawImage(this.notes, 0, 0);
    pen.globalAlpha = 1;
    if (x >= 1) pen.drawImage(this.notes, 0, 0, x, height, 0, 0, x, height);
    pen.fillStyle = getComputedStyle(this.canvas).color;
    pen.fillRect(x - devicePixelRatio, 0, 2 * devicePixelRatio, height);
    this.canvas.setAttribute("aria-valuenow", Math.round(time));
    this.canvas.setAttribute("aria-valuetext", clock(time));
  }
}
