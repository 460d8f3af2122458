"use strict";

// The data of the run, and the means that all views share.

const block = (id) => JSON.parse(document.getElementById(id).textContent);
const run = block("index");

run.files.forEach((file, index) => Object.assign(file, { index, gaps: [], removals: [] }));
for (const kind of ["gaps", "removals"]) {
  for (const entry of run[kind]) {
    entry.file = run.files[entry.file];
    entry.file[kind].push(entry);
  }
}
const fileAt = new Map(run.files.map((file) => [file.path, file]));

/** Has no lines if the source was missing, or had changed since it was measured. */
function sourceOf(file) {
  if (!file.source) {
    const source = block(`source-${file.index}`);
    source.lines = source.text?.split("\n") ?? [];
    source.colours = source.colours?.split(";");
    source.changed = new Set(source.changed);
    source.tests = new Map(source.tests?.flatMap(([names, lines]) => lines.map((line) => [line, names])));
    file.source = source;
  }
  return file.source;
}

/** Makes an element. Children that are strings stay text, and no markup is ever parsed. */
function el(name, properties, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = Object.assign(document.createElement(tag), properties);
  element.classList.add(...classes.filter(Boolean));
  for (const child of children.flat()) if (child || child === 0) element.append(child);
  return element;
}

const byId = (id) => document.getElementById(id);
const wordsOf = (text) => text.toLowerCase().replaceAll("\\", "/").split(/\s+/).filter(Boolean);
const missed = ([covered, total]) => total - covered;
const sum = (items, of) => items.reduce((total, item) => total + (of(item) ?? 0), 0);
const number = (count) => count.toLocaleString("en");
const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : noun.endsWith("h") ? "es" : "s"}`;

/** Cut, never rounded up, as on the console. */
const percent = (covered, total) =>
  covered === total ? "100%" : `${(Math.floor((covered * 10000) / total) / 100).toFixed(2)}%`;

/** The covered, the counted and all lines or branches of these files. */
const totalOf = (files, kind) => [0, 1, 2].map((index) => sum(files, (file) => file[kind][index]));

const amount = (entries) =>
  [
    [sum(entries, (entry) => entry.lines), "line"],
    [sum(entries, (entry) => entry.branches), "branch"],
  ]
    .filter(([count]) => count > 0)
    .map(([count, noun]) => plural(count, noun))
    .join(", ");

/** In the order in which the keys first come. */
function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** Covered, missed and pruned, side by side. */
function meter([covered, total, raw]) {
  const part = (kind, count) => {
    const element = el(`span.${kind}`);
    element.style.flexGrow = count;
    return count > 0 && element;
  };
  const title = `${number(covered)} covered, ${number(total - covered)} missed, ${number(raw - total)} pruned`;
  return el("span.meter", { title }, part("covered", covered), part("missed", total - covered), part("cut", raw - total));
}
