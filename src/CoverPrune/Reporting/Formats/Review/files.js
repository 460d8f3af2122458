// The figures of projects, folders and files.

const FILES_TO_SHOW_AT_ONCE = 30;

const share = ([covered, total]) => (total > 0 ? covered / total : 1);
const prunedOf = ({ lines, branches }) => lines[2] - lines[1] + branches[2] - branches[1];

// A first click sorts each column with the worst on top.
const COLUMNS = new Map([
  ["Name", { of: (row) => row.name.toLowerCase(), rises: true }],
  ["Lines", { of: (row) => share(row.lines), rises: true }],
  ["Missed lines", { of: (row) => missed(row.lines), rises: false }],
  ["Branches", { of: (row) => share(row.branches), rises: true }],
  ["Missed branches", { of: (row) => missed(row.branches), rises: false }],
  ["Pruned", { of: prunedOf, rises: false }],
]);

/** The projects and folders that the reader has opened or closed. */
const folds = new Map();

const shownFiles = () => run.files.filter((file) => (!filters.changed || file.changed) && found(file));
const rowOf = (name, files) => ({ name, files, lines: totalOf(files, "lines"), branches: totalOf(files, "branches") });

/** How many folders, from the root down, all these files are in. */
function sharedFolders(files) {
  const folders = files.map((file) => file.path.split("/").slice(0, -1));
  const first = folders[0].findIndex((name, depth) => folders.some((other) => other[depth] !== name));
  return first < 0 ? folders[0].length : first;
}

/** A folder that holds just one other shares a row with it. */
function rowsBelow(files) {
  const depth = sharedFolders(files);
  return [...grouped(files, (file) => file.path.split("/")[depth])].map(([name, own]) =>
    own[0].path.split("/").length === depth + 1
      ? { ...rowOf(name, own), file: own[0] }
      : rowOf(`${own[0].path.split("/").slice(depth, sharedFolders(own)).join("/")}/`, own),
  );
}

function shownRows(files, sorted) {
  if (filters.flat) return sorted(files.map((file) => ({ ...rowOf(file.path, [file]), file })));
  const projects = [...grouped(files, (file) => file.project)].map(([name, own]) => rowOf(name || "No project", own));
  const unfolded = (rows, parent, depth) =>
    sorted(rows).flatMap((row) => {
      const key = `${parent}/${row.name}`;
      const isOpen = !row.file && (folds.get(key) ?? (files.length <= FILES_TO_SHOW_AT_ONCE || rows.length === 1));
      return [{ ...row, key, depth, isOpen }, ...(isOpen ? unfolded(rowsBelow(row.files), key, depth + 1) : [])];
    });
  return unfolded(projects, "", 0);
}

function tableRow(row) {
  const cell = (...content) => el("span", { role: "cell" }, content);
  const figures = (tally) => [
    cell(tally[2] > 0 && percent(tally[0], tally[1]), meter(tally)),
    cell(missed(tally) > 0 && number(missed(tally))),
  ];
  const onclick = () => {
    folds.set(row.key, !row.isOpen);
    redraw(row.index + 5 * PAGE);
  };
  const name = cell(
    row.file
      ? el("a.entry", { href: linkTo(row.file), title: row.file.path }, row.name)
      : el("button.entry.fold", { type: "button", id: `fold-${row.key}`, ariaExpanded: row.isOpen, onclick }, row.name),
  );
  name.style.setProperty("--depth", row.depth ?? 0);
  return el("div", { role: "row" }, name, figures(row.lines), figures(row.branches), cell(prunedOf(row) > 0 && number(prunedOf(row))));
}

function filesView() {
  const order = COLUMNS.has(filters.order) ? filters.order : DEFAULTS.order;
  const { of, rises } = COLUMNS.get(order);
  const sign = rises === filters.reversed ? -1 : 1;
  const sorted = (rows) => rows.sort((first, second) => sign * (of(first) < of(second) ? -1 : of(first) > of(second) ? 1 : 0));
  const files = shownFiles();
  const rows = shownRows(files, sorted).map((row, index) => ({ ...row, index }));
  const heading = (name, index) => {
    const onclick = () => {
      filters.reversed = name === order && !filters.reversed;
      setFilter("order", name);
    };
    const ariaSort = name !== order ? null : sign > 0 ? "ascending" : "descending";
    return el("span", { role: "columnheader", ariaSort }, el("button", { type: "button", id: `order-${index}`, onclick }, name));
  };
  const head = el("div", { role: "row" }, [...COLUMNS.keys()].map(heading));
  const list = paged(el("div.table", { role: "table" }, head), rows, tableRow, "No file matches the search and the filters.");
  const content = [
    el(
      "div.filters",
      {},
      el("h2", {}, "Projects, folders and files"),
      toggle("flat", "Files only"),
      changedToggle(),
      el("span.amount", { role: "status" }, plural(files.length, "file")),
    ),
    list.content,
  ];
  // A page at a time, so that the table keeps its head.
  const reach = (index) => rows.slice(0, index).forEach((row) => list.reach(row.index));
  return { content, reach };
}
