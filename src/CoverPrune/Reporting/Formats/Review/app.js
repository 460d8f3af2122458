// Shows what the address asks for, and answers the keys.

const VIEWS = new Map([["#gaps", gapsView], ["#files", filesView], ["#pruned", prunedView]]);

/** The lists as they were left, until a filter changes. */
const drawn = new Map();

/** The list that is open or was open last, and the source that is open. */
let current = { list: "#gaps" };

const say = (text) => (byId("message").textContent = text);

function remember() {
  const { list, file, line } = current;
  const { places, at } = listOf(list);
  const isThere = at && (!file || holds(at, file, line));
  const counts = [listOf("#gaps").places, shownFiles(), listOf("#pruned").places];
  document.querySelectorAll("nav .count").forEach((count, index) => (count.textContent = number(counts[index].length)));
  byId("steps").hidden = places.length === 0 || (list === "#files" && !file);
  byId("position").textContent = isThere ? `${number(at.index + 1)} of ${number(places.length)}` : plural(places.length, "place");
  writeAddress(file ? linkTo(file, line) : list, { list, place: at?.index });
}

function standAt(place) {
  listOf(current.list).at = place;
  remember();
}

const isBelowTheHead = (element) =>
  element.getBoundingClientRect().top >= document.querySelector(".filters, .file-head").getBoundingClientRect().bottom;

function bringIntoView(element) {
  const isInView = isBelowTheHead(element) && element.getBoundingClientRect().bottom <= innerHeight - byId("steps").offsetHeight * 1.5;
  if (!isInView) element.scrollIntoView({ block: "center" });
}

function focusOn(place) {
  drawn.get(current.list).reach(place.group.index);
  if (!place.element?.isConnected) place.group.unfold();
  place.element.focus({ preventScroll: true });
  bringIntoView(place.element);
}

function showList() {
  if (!drawn.has(current.list)) drawn.set(current.list, VIEWS.get(current.list)());
  const { content, top, focus } = drawn.get(current.list);
  byId("view").replaceChildren(...content.flat());
  scrollTo(0, top ?? 0);
  const { at } = listOf(current.list);
  if (at && current.list !== "#files") focusOn(at);
  else focus?.focus({ preventScroll: true });
}

function showSource(file, line, isOpen) {
  if (!isOpen) byId("view").replaceChildren(...fileView(file).flat());
  const list = listOf(current.list);
  if (!holds(list.at, file, line)) list.at = list.places.find((place) => holds(place, file, line)) ?? list.at;
  for (const row of document.querySelectorAll(".target")) row.classList.remove("target");
  const last = holds(list.at, file, line) && list.at.first === line ? list.at.last : line;
  for (let own = line; own <= last; own++) byId(`L${own}`)?.classList.add("target");

  const [row, count] = [byId(`L${line}`), sourceOf(file).lines.length];
  if (row && isOpen) bringIntoView(row);
  else if (row) row.scrollIntoView({ block: "center" });
  else scrollTo(0, 0);
  if (!row && line !== undefined && count > 0) say(`There is no line ${line} in this file, which has ${plural(count, "line")}.`);
}

function display(next) {
  if (!current.file && drawn.has(current.list)) Object.assign(drawn.get(current.list), { top: scrollY, focus: document.activeElement });
  const isOpen = next.file === current.file;
  current = next;
  say("");
  document.title = `${next.file?.path ?? "Coverage"} · ${run.title}`;
  for (const tab of document.querySelectorAll("nav a")) tab.ariaCurrent = !next.file && tab.hash === next.list ? "page" : null;
  if (next.file) showSource(next.file, next.line, isOpen);
  else showList();
  remember();
}

function applyFilters(values) {
  const isOther = Object.keys(values).some((key) => key !== "theme" && values[key] !== filters[key]);
  Object.assign(filters, values);
  if (isOther) [lists, drawn].forEach((cache) => cache.clear());
  if (byId("search").value !== filters.search) byId("search").value = filters.search;
  document.documentElement.dataset.theme = filters.theme;
}

function followAddress() {
  const { view, path, line, values } = readAddress();
  const [file, state] = [fileAt.get(path), history.state];
  applyFilters(values || {});
  const list = VIEWS.has(view) ? view : (state?.list ?? current.list);
  // After a reload, the history still knows the position.
  listOf(list).at ??= listOf(list).places[state?.place];
  display({ list, file, line });
  if (path !== undefined && !file) say(`${path} is not among the measured files.`);
}

/** Draws the open list anew where it stands, down to this item. */
function redraw(index) {
  const [focus, top] = [document.activeElement.id, scrollY];
  const list = VIEWS.get(current.list)();
  drawn.set(current.list, list);
  byId("view").replaceChildren(...list.content.flat());
  list.reach(index);
  scrollTo(0, top);
  byId(focus)?.focus({ preventScroll: true });
}

function setFilter(key, value) {
  applyFilters({ [key]: value });
  if (!current.file) {
    // Other entries are on top now.
    scrollTo(0, 0);
    redraw(0);
  }
  say("");
  remember();
}

function moveInTable(step) {
  const index = Math.max([...document.querySelectorAll(".entry")].indexOf(document.activeElement) + step, 0);
  drawn.get(current.list).reach(index + 1);
  const next = document.querySelectorAll(".entry")[index];
  next?.focus({ preventScroll: true });
  if (next) bringIntoView(next);
}

function move(step) {
  const { list, file, line } = current;
  if (list === "#files" && !file) return moveInTable(step);
  const own = listOf(list);
  const next =
    file && !holds(own.at, file, line) ? placeBeside(own, file, line ?? 0, step)
    : own.at ? own.places[own.at.index + step]
    : (own.places.find(({ element }) => element?.isConnected && isBelowTheHead(element)) ?? own.places[0]);
  if (!next) return say(own.places.length === 0 ? "No place matches the search and the filters." : `This is the ${step > 0 ? "last" : "first"} place.`);
  say("");
  own.at = next;
  if (file) display({ list, file: next.file, line: next.first });
  else focusOn(next);
}

/** From the search box to what it has left of the list. */
function enterList() {
  if (current.file) go(current.list);
  else move(1);
}

const SHORTCUTS = new Map([
  ...["n", "j"].map((key) => [key, () => move(1)]),
  ...["p", "k"].map((key) => [key, () => move(-1)]),
  ["g", () => go("#gaps")],
  ["f", () => go("#files")],
  ["r", () => go("#pruned")],
  ["/", () => byId("search").select()],
  ["?", () => byId("keys").showModal()],
]);

addEventListener("keydown", (event) => {
  const isTyping = event.target === byId("search") || event.ctrlKey || event.metaKey || event.altKey;
  if (isTyping || byId("keys").open || !SHORTCUTS.has(event.key)) return;
  event.preventDefault();
  SHORTCUTS.get(event.key)();
});
addEventListener("hashchange", followAddress);
byId("help").onclick = () => byId("keys").showModal();
byId("previous").onclick = () => move(-1);
byId("next").onclick = () => move(1);
byId("theme").onclick = () => {
  const isDark = filters.theme ? filters.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  applyFilters({ theme: isDark ? "light" : "dark" });
  remember();
};
// What sticks below the bar must know its height, which depends on the width of the screen.
new ResizeObserver(() => document.body.style.setProperty("--bar", `${byId("bar").offsetHeight}px`)).observe(byId("bar"));

history.scrollRestoration = "manual";
byId("title").textContent = run.title;
Object.assign(byId("verdict-mark"), { textContent: VERDICTS[run.verdict][0], className: run.verdict });
followAddress();
