
// The address decides what is shown: #gaps, #files, #pruned, or #file/<path>:<line>.

const LISTS = new Map([["#gaps", gapsView], ["#files", filesView], ["#pruned", prunedView]]);
const [view, search, keys] = ["view", "search", "keys"].map((id) => document.getElementById(id));
const left = new Map();
let current = { list: "#gaps" };

function placeInAddress() {
  const [, path, line] = /^#file\/(.*?)(?::(\d+))?$/.exec(location.hash) ?? [];
  try {
    return { file: path && fileAt.get(decodeURIComponent(path)), line: Number(line ?? 0) };
  } catch {
    return {};
  }
}

function draw(content) {
  view.replaceChildren(...content.flat());
}

function show() {
  const { file, line } = placeInAddress();
  // A list comes back as it was left.
  if (!current.file && view.querySelector(".filters"))
    left.set(current.list, { content: [...view.children], top: scrollY, focus: document.activeElement });
  const isSameFile = file && file === current.file;
  current = { file, line, list: file ? current.list : LISTS.has(location.hash) ? location.hash : "#gaps" };
  document.title = `${file?.path ?? "Coverage"} · ${run.title}`;
  for (const tab of document.querySelectorAll("nav a")) tab.ariaCurrent = !file && tab.hash === current.list ? "page" : null;

  if (file) {
    if (!isSameFile) draw(fileView(file));
    view.querySelector(".target")?.classList.remove("target");
    const row = document.getElementById(`L${line}`);
    row?.classList.add("target");
    if (row) row.scrollIntoView({ block: "center" });
    else scrollTo(0, 0);
  } else {
    const earlier = left.get(current.list);
    draw(earlier?.content ?? LISTS.get(current.list)());
    scrollTo(0, earlier?.top ?? 0);
    if (document.activeElement !== search) earlier?.focus.focus({ preventScroll: true });
  }
}

function setFilter(key, value) {
  filters[key] = value;
  left.clear();
  if (current.file) {
    location.hash = current.list;
    return;
  }
  const focus = document.activeElement.id;
  draw(LISTS.get(current.list)());
  document.getElementById(focus)?.focus();
}

/** In a source, to its next gap, and from its last on to the file that ranks next. */
function moveInSource(step) {
  const byFile = grouped(run.gaps.filter(passes), (gap) => gap.file);
  const linesOf = (file) => (byFile.get(file) ?? []).map((gap) => gap.first).sort((a, b) => (a - b) * step);
  const line = linesOf(current.file).find((other) => (other - current.line) * step > 0);
  const files = [...byFile.keys()];
  const file = line ? current.file : files.at((files.indexOf(current.file) + step) % files.length);
  if (file) location.replace(linkTo(file, line ?? linesOf(file)[0]));
}

function move(step) {
  if (current.file) return moveInSource(step);
  const entries = [...view.querySelectorAll(".entry")];
  const next = entries[Math.max(entries.indexOf(document.activeElement) + step, 0)];
  next?.focus({ preventScroll: true });
  next?.scrollIntoView({ block: "center" });
}

const SHORTCUTS = new Map([
  ...["n", "j"].map((key) => [key, () => move(1)]),
  ...["p", "k"].map((key) => [key, () => move(-1)]),
  ["g", () => (location.hash = "#gaps")],
  ["f", () => (location.hash = "#files")],
  ["r", () => (location.hash = "#pruned")],
  ["/", () => search.select()],
  ["?", () => keys.showModal()],
]);

addEventListener("keydown", (event) => {
  if (event.target === search) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    search.blur();
    if (event.key === "Enter") move(1);
  } else if (SHORTCUTS.has(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey && !keys.open) {
    event.preventDefault();
    SHORTCUTS.get(event.key)();
  }
});
addEventListener("hashchange", show);
search.oninput = () => setFilter("search", search.value);
document.getElementById("help").onclick = () => keys.showModal();
document.getElementById("theme").onclick = () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
};

history.scrollRestoration = "manual";
document.getElementById("title").textContent = run.title;
Object.assign(document.getElementById("verdict-mark"), { textContent: VERDICTS[run.verdict][0], className: run.verdict });
const counts = [run.gaps.filter((gap) => !gap.accepted), run.files, run.removals];
document.querySelectorAll("nav .count").forEach((count, index) => (count.textContent = number(counts[index].length)));
show();
