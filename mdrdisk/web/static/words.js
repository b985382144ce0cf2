// The page's texts in the browser's language, and numbers as that language writes them.

const LANGUAGES = ["en", "ja", "de"];
const DISK_SIZES = new Map([
  ["720k", "720K"],
  ["1440k", "1.44M"],
]);
const wanted = navigator.languages.map((name) => name.slice(0, 2).toLowerCase());
export const language = wanted.find((name) => LANGUAGES.includes(name)) ?? "en";
/** @type {Record<string, string | Record<string, string>>} a text, or its forms by number */
const texts = await (await fetch(`/static/words/${language}.json`)).json();
const plurals = new Intl.PluralRules(language);

/** @param {string} key */
export const has = (key) => key in texts;

/**
 * @param {string} key
 * @param {Record<string, string | number>} values
 */
export function t(key, values = {}) {
  const text = texts[key] ?? "";
  const form =
    typeof text === "string" ? text : (text[plurals.select(Number(values.n))] ?? text.other);
  return form.replace(/\{(\w+)\}/g, (_, name) => {
    const value = values[name];
    return typeof value === "number" ? value.toLocaleString(language) : value;
  });
}

/** @param {number} seconds */
export function clock(seconds) {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** @param {number} bytes */
export function size(bytes) {
  if (bytes >= 1024 ** 3) {
    return `${(bytes / 1024 ** 3).toLocaleString(language, { maximumFractionDigits: 1 })} GB`;
  }
  const [amount, unit] = bytes < 1e7 ? [bytes / 1024, "KB"] : [bytes / 1024 ** 2, "MB"];
  return `${Math.ceil(amount).toLocaleString(language)} ${unit}`;
}

/** @param {string} name */
export function diskSize(name) {
  return DISK_SIZES.get(name) ?? t("folder");
}

/** @param {string} words */
export const capitalised = (words) =>
  words.startsWith("mdrdisk") ? words : words.charAt(0).toUpperCase() + words.slice(1);

/** @param {string} name a disk that no instrument claims is "Plain" */
export const instrumentName = (name) => (name === "Plain" ? t("plainDisk") : name);

/**
 * "a, b and 3 more"
 * @param {string[]} names
 * @param {number} most
 */
export function firstFew(names, most) {
  const few = names.slice(0, most).join(language === "ja" ? "、" : ", ");
  return names.length > most ? t("andMore", { names: few, n: names.length - most }) : few;
}
