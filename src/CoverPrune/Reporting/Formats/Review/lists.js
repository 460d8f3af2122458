
// The verdict, and the lists of gaps, files and removals.

const PAGE = 12;
const LINES_OF_AN_EXCERPT = 8;
const EXCERPTS_OF_A_MEMBER = 4;
const VERDICTS = { failed: ["✗", "The gate fails"], passed: ["✓", "The gate holds"], none: ["●", "No threshold is set"] };

function verdict() {
  const total = (kind) => [0, 1, 2].map((index) => sum(run.files, (file) => file[kind][index]));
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
    el("div.words", {}, el("h1", {}, VERDICTS[run.verdict].join(" ")), run.sentences.map((text) => el("p", {}, text))),
    card("Lines", total("lines")),
    card("Branches", total("branches")),
    el(
      "details",
      { open: problems.some((problem) => problem.fails) },
      el("summary", {}, problems.length > 0 ? `${plural(problems.length, "problem")}, and notes` : "Notes"),
      el("ul", {}, problems.map(item), run.notes.map((text) => el("li", {}, text))),
    ),
  );
}

/** Shows a long list a page at a time, as its end comes into view. */
function paged(container, items, show, empty) {
  if (items.length === 0) return el("p.empty", {}, empty);
  let shown = 0;
  const more = el("button.more", { type: "button" }, "Show more");
  const observer = new IntersectionObserver(([end]) => end.isIntersecting && more.onclick(), { rootMargin: "600px" });
  more.onclick = () => {
    container.append(...items.slice(shown, (shown += PAGE)).map(show));
    more.hidden = shown >= items.length;
    // Anew, since the end may still be in view.
    observer.disconnect();
    observer.observe(more);
  };
  more.onclick();
  return [container, more];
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

function excerpt(file, first, last, gaps, removals) {
  const end = Math.min(last, first + LINES_OF_AN_EXCERPT - 1);
  const cut = (entries) => entries.map((entry) => (entry.last > end ? { ...entry, last: end } : entry));
  const lines = rows(file, first, end, cut(gaps), cut(removals), true);
  const open = (event) => {
    if (event.type === "click" ? getSelection().isCollapsed : event.key === "Enter") location.hash = linkTo(file, first);
  };
  return el(
    "div.source.entry",
    { tabIndex: 0, role: "link", onclick: open, onkeydown: open },
    lines.length > 0 ? lines : el("div.rest", {}, `Line ${first}: ${[...gaps, ...removals][0].text}`),
    last > end && el("div.rest", {}, `… ${plural(last - end, "more line")}`),
  );
}

/** Entries on neighbouring lines share one excerpt. */
function excerpts(entries, show) {
  const runs = [];
  for (const entry of [...entries].sort((first, second) => first.first - second.first)) {
    const last = runs.at(-1);
    // A removed outcome is shown with the exit that it leads to, if that is near.
    const end = entry.exit > entry.last && entry.exit <= entry.last + 3 ? entry.exit : entry.last;
    if (last && entry.first <= last.last + 1 && entry.first < last.first + LINES_OF_AN_EXCERPT) {
      last.entries.push(entry);
      last.last = Math.max(last.last, end);
    } else runs.push({ first: entry.first, last: end, entries: [entry] });
  }
  const rest = runs.slice(EXCERPTS_OF_A_MEMBER);
  const onclick = (event) => event.target.replaceWith(...rest.map(show));
  return [
    ...runs.slice(0, EXCERPTS_OF_A_MEMBER).map(show),
    rest.length > 0 && el("button.rest", { type: "button", onclick }, `Show ${plural(rest.length, "more place")}`),
  ];
}

function card(title, entries, tags, show) {
  const [{ file, first }] = entries;
  return el(
    "article",
    {},
    el(
      "header",
      {},
      el("h2", {}, el("a", { href: linkTo(file, first) }, title)),
      title !== file.path && el("span.path", {}, file.path),
      el("span.tags", {}, [...new Set(tags)].map((tag) => tag && el("span.tag", {}, tag)), el("b", {}, amount(entries))),
    ),
    excerpts(entries, show),
  );
}

function gapsView() {
  const gaps = shownGaps();
  const members = [...grouped(gaps, (gap) => `${gap.file.index} ${gap.accepted} ${gap.member}`).values()];
  const member = (own) =>
    card(
      own[0].member || own[0].file.path,
      own,
      own.flatMap((gap) => [gap.changed && "changed", gap.accepted && "accepted", gap.label !== "logic" && gap.label]),
      ({ first, last, entries }) => excerpt(own[0].file, first, last, entries, []),
    );
  const isDone = run.gaps.every((gap) => gap.accepted);
  return [
    verdict(),
    el(
      "div.filters",
      {},
      el("h2", {}, "What to test next"),
      toggle("lines", "Lines"),
      toggle("branches", "Branches"),
      run.since && toggle("changed", `Changed since ${run.since}`),
      run.gaps.some((gap) => gap.accepted) && toggle("accepted", "Accepted"),
      choice("label", "Any kind of code", ["logic", "new error", "error handling"]),
      el("span.amount", { role: "status" }, gaps.length > 0 && `${amount(gaps)} in ${plural(members.length, "member")}`),
    ),
    paged(el("div"), members, member, isDone ? "No gap is open." : "No gap matches the search and the filters."),
  ];
}

const missed = ([covered, total]) => total - covered;
const COLUMNS = {
  File: (file) => file.path,
  Lines: (file) => (file.lines[0] + 1e-9) / (file.lines[1] + 1e-9),
  "Missed lines": (file) => -missed(file.lines),
  Branches: (file) => (file.branches[0] + 1e-9) / (file.branches[1] + 1e-9),
  "Missed branches": (file) => -missed(file.branches),
  Pruned: (file) => file.lines[1] - file.lines[2] + file.branches[1] - file.branches[2],
};
filters.order = "Missed lines";

function filesView() {
  const key = COLUMNS[filters.order];
  const files = run.files.filter((file) => (!filters.changed || file.changed) && found(file));
  files.sort((first, second) => (key(first) < key(second) ? -1 : key(first) > key(second) ? 1 : 0));
  const heading = (name, index) =>
    el(
      "span",
      { role: "columnheader", ariaSort: name === filters.order ? "other" : "none" },
      el("button", { type: "button", id: `order-${index}`, onclick: () => setFilter("order", name) }, name),
    );
  const cell = (...content) => el("span", { role: "cell" }, content);
  const figures = (tally) => [cell(tally[2] > 0 && percent(tally[0], tally[1]), meter(tally)), cell(missed(tally) || "")];
  const row = (file) =>
    el(
      "div",
      { role: "row" },
      cell(el("a.entry", { href: linkTo(file) }, file.path)),
      figures(file.lines),
      figures(file.branches),
      cell(-COLUMNS.Pruned(file) || ""),
    );
  const table = el("div.table", { role: "table" }, el("div", { role: "row" }, Object.keys(COLUMNS).map(heading)));
  return [
    el("div.filters", {}, el("h2", {}, "Files"), run.since && toggle("changed", `Changed since ${run.since}`)),
    paged(table, files, row, "No file matches the search and the filters."),
  ];
}

function prunedView() {
  const removals = run.removals.filter((entry) => (!filters.rule || entry.rule === filters.rule) && found(entry.file, entry));
  removals.sort((first, second) => run.rules.indexOf(first.rule) - run.rules.indexOf(second.rule));
  const byRule = grouped(run.removals, (entry) => entry.rule);
  const rule = (name) => el("div.total", {}, el("b", {}, `✂ ${name}`), amount(byRule.get(name) ?? []) || "nothing");
  const group = (own) =>
    card(own[0].file.path, own, [own[0].rule], ({ first, last, entries }) => excerpt(own[0].file, first, last, [], entries));
  return [
    el("section.rules", {}, run.rules.map(rule)),
    el(
      "div.filters",
      {},
      el("h2", {}, "What does not count, and why"),
      choice("rule", "Every rule", run.rules),
      el("span.amount", { role: "status" }, amount(removals)),
    ),
    paged(
      el("div"),
      [...grouped(removals, (entry) => `${entry.rule} ${entry.file.index}`).values()],
      group,
      run.removals.length > 0 ? "No removal matches the search and the filters." : "Nothing was pruned.",
    ),
  ];
}
