// The page's texts in the browser's language, and numbers as that language writes them.

const LANGUAGES = ["en", "ja", "de"];
const wanted = navigator.languages.map((name) => name.slice(0, 2).toLowerCase());
export const language = wanted.find((name) => LANGUAGES.includes(name)) ?? "en";
const texts = await (await fetch(`/static/words/${language}.json`)).json();
const plurals = new Intl.PluralRules(language);

export function t(key, values = {}) {
  const text = texts[key] ?? "";
  const form = typeof text === "string" ? text : (text[plurals.select(values.n)] ?? text.other);
  return form.replace(/\{(\w+)\}/g, (_, name) => values[name].toLocaleString(language));
}

export function clock(seconds) {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export function size(bytes) {
  const [amount, unit] = bytes < 1e7 ? [bytes / 1024, "KB"] : [bytes / 1024 ** 2, "MB"];
  return `${Math.ceil(amount).toLocaleString(language)} ${unit}`;
}

export function diskSize(name) {
  return { "720k": "720K", "1440k": "1.44M" }[name] ?? t("folder");
}
