
// The verdict, and the lists of gaps and removals.

const PAGE = 12;
const LINES_OF_AN_EXCERPT = 8;
const EXCERPTS_OF_A_MEMBER = 4;
const VERDICTS = {
  broken: ["✗", "Tests failed, so the figures are incomplete"],
  failed: ["✗", "The gate fails"],
  passed: ["✓", "The gate holds"],
  none: ["●", "No threshold is set"],
};

/** Markers are written by hand, so a reviewer should see what they take out of a change. */
function takenOut() {
  const marked = run.removals.filter((entry) => entry.changed && entry.rule === "nocover");
  const href = addressOf("#pruned", { ...DEFAULTS, changed: true, rule: "nocover" });
  return marked.length > 0 && el("p.taken-out", {}, el("a", { href }, `✂ Markers take ${amount(marked)} out of this change.`));
}

function verdict() {
  const card = (name, [covered, count, raw]) =>
    raw > 0 &&
    el(
      "div.total",
      {},
      el("span", {}, name),
      el("strong", {}, percent(covered, count)),
      meter([covered, count, raw]),
      el("small", {}, `${number(count - covered)} missed · ${number(raw - count)} pruned`),
    );
  const problems = [...run.problems].sort((first, second) => second.fails - first.fails);
  const item = (problem) => el("li", {}, problem.fails && el("b", {}, "error: "), problem.text);
  return el(
    `section.verdict.${run.verdict}`,
    {},
    el("div.words", {}, el("h1", {}, VERDICTS[run.verdict].join(" ")), run.sentences.map((text) => el("p", {}, text)), takenOut()),
    card("Lines", totalOf(run.files, "lines")),
    card("Branches", totalOf(run.files, "branches")),
    el(
      "details",
      { open: problems.some((problem) => problem.fails) },
      el("summary", {}, problems.length > 0 ? `${plural(problems.length, "problem")}, and notes` : "Notes"),
      el("ul", {}, problems.map(item), run.notes.map((text) => el("li", {}, text))),
    ),
  );
}

/** Shows a long list a page at a time, as its end comes into view. Its `reach` makes sure that an item is shown. */
function paged(container, items, show, empty) {
  if (items.length === 0) return { content: el("p.empty", {}, empty), reach: () => {} };
  let [start, end] = [0, 0];
  const [earlier, more] = ["Show those before", "Show more"].map((text) => el("button.more", { type: "button" }, text));
  const observer = new IntersectionObserver(([last]) => last.isIntersecting && more.onclick(), { rootMargin: "600px" });
  const mark = () => {
    [earlier.hidden, more.hidden] = [start === 0, end >= items.length];
    // Anew, since the end may still be in view.
    observer.disconnect();
    observer.observe(more);
  };
  more.onclick = () => {
    container.append(...items.slice(end, (end += PAGE)).map(show));
    mark();
  };
  earlier.onclick = () => {
    const stop = start;
    container.prepend(...items.slice((start = Math.max(0, start - PAGE)), stop).map(show));
    mark();
  };
  const reach = (index) => {
    // Drawing thousands of items on the way would take seconds.
    if (index < start - PAGE || index > end + 10 * PAGE) {
      container.replaceChildren();
      start = end = index;
    }
    if (index < start) earlier.onclick();
    while (index >= end) more.onclick();
  };
  more.onclick();
  return { content: [earlier, container, more], reach };
}

function toggle(key, text) {
  const onchange = (event) => setFilter(key, event.target.checked);
  return el("label", {}, el("input", { type: "checkbox", id: `filter-${key}`, checked: filters[key], onchange }), text);
}

function choice(key, all, values) {
  const option = (value) => el("option", { value, selected: filters[key] === value }, value || all);
  const onchange = (event) => setFilter(key, event.target.value);
  return el("select", { id: `filter-${key}`, ariaLabel: all, onchange }, ["", ...values].map(option));
}

const changedToggle = () => run.since && toggle("changed", `Changed since ${run.since}`);

function excerpt(place) {
  const { file, first, last, entries } = place;
  const end = Math.min(last, first + LINES_OF_AN_EXCERPT - 1);
  const cut = entries.map((entry) => (entry.last > end ? { ...entry, last: end } : entry));
  const lines = entries[0].rule ? rows(file, first, end, [], cut, true) : rows(file, first, end, cut, [], true);
  const open = (event) => {
    const isMeant = event.type === "keydown" ? event.key === "Enter" : event.button < 2 && getSelection().isCollapsed;
    // The number of a line is a link of its own.
    if (!isMeant || event.target.closest("a")) return;
    if (event.ctrlKey || event.metaKey || event.button === 1) window.open(linkTo(file, first));
    else go(linkTo(file, first));
  };
  return (place.element = el(
    "div.source.entry",
    { tabIndex: 0, role: "link", onclick: open, onauxclick: open, onkeydown: open, onfocus: () => standAt(place) },
    lines.length > 0 ? lines : entries.map((entry) => el("div.rest", {}, `Line ${entry.first}: ${sentenceOf(entry)}`)),
    lines.length > 0 && last > end && el("div.rest", {}, `… ${plural(last - end, "more line")}`),
  ));
}

function card(group) {
  const { title, tags, entries, places } = group;
  const [{ file, first }] = places;
  const rest = places.slice(EXCERPTS_OF_A_MEMBER);
  const button = rest.length > 0 && el("button.rest", { type: "button" }, `Show ${plural(rest.length, "more place")}`);
  group.unfold = () => button?.isConnected && button.replaceWith(...rest.map(excerpt));
  if (button) button.onclick = group.unfold;
  const tag = (text) => text && el(`span.tag.${text === "changed" && entries[0].rule ? "new" : ""}`, {}, text);
  return el(
    "article",
    {},
    el(
      "header",
      {},
      el("h2", {}, el("a", { href: linkTo(file, first) }, title)),
      title !== file.path && el("span.path", {}, file.path),
      el("span.tags", {}, [...new Set(tags)].map(tag), el("b", {}, amount(entries))),
    ),
    places.slice(0, EXCERPTS_OF_A_MEMBER).map(excerpt),
    button,
  );
}

function noGaps() {
  const open = run.gaps.filter((gap) => !gap.accepted);
  if (filters.search || filters.label || !filters.lines || !filters.branches) return "No gap matches the search and the filters.";
  return open.length > 0 ? "No changed line has an open gap." : "No gap is open.";
}

function gapsView() {
  const { groups, places } = listOf("#gaps");
  const list = paged(el("div"), groups, card, noGaps());
  const gaps = groups.flatMap((group) => group.entries);
  const content = [
    verdict(),
    el(
      "div.filters",
      {},
      el("h2", {}, "What to test next"),
      toggle("lines", "Lines"),
      toggle("branches", "Branches"),
      changedToggle(),
      run.gaps.some((gap) => gap.accepted) && toggle("accepted", "Accepted"),
      choice("label", "Any kind of code", ["logic", "new error", "error handling"]),
      el("span.amount", { role: "status" }, gaps.length > 0 && `${amount(gaps)} in ${plural(places.length, "place")}`),
    ),
    list.content,
  ];
  return { ...list, content };
}

function prunedView() {
  const { groups } = listOf("#pruned");
  const byRule = grouped(run.removals, (entry) => entry.rule);
  const rule = (name) => el("div.total", {}, el("b", {}, `✂ ${name}`), amount(byRule.get(name) ?? []) || "nothing");
  const empty = run.removals.length > 0 ? "No removal matches the search and the filters." : "Nothing was pruned.";
  const list = paged(el("div"), groups, card, empty);
  const content = [
    el("section.rules", {}, run.rules.map(rule)),
    el(
      "div.filters",
      {},
      el("h2", {}, "What does not count, and why"),
      changedToggle(),
      choice("rule", "Every rule", run.rules),
      el("span.amount", { role: "status" }, amount(groups.flatMap((group) => group.entries))),
    ),
    list.content,
  ];
  return { ...list, content };
}
