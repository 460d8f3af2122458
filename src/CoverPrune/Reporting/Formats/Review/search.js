// What the search box offers to open: a line, a member or a file, with or without gaps.

const MOST_HITS = 8;
let targets;

function allTargets() {
  const members = block("members").files;
  return run.files.flatMap((file) => [
    { file, title: file.path.split("/").at(-1), name: file.path.toLowerCase() },
    ...members[file.index].map(([title, line]) => ({ file, title, line, name: title.toLowerCase() })),
  ]);
}

/** For Cart.cs:41, and for a place as a compiler or a stack trace writes it. */
function linesNamed(text) {
  const [, path, line] = /^(.+?)(?::(?:line )?|\()(\d+)(?:[-:,]\d+)*\)?:?$/.exec(wordsOf(text).join(" ")) ?? [];
  const isMeant = (own) => `/${own}`.endsWith(`/${path}`) || path.endsWith(`/${own}`) || `/${own}`.endsWith(`/${path}.cs`);
  const files = path ? run.files.filter((file) => isMeant(file.path.toLowerCase())) : [];
  return files.map((file) => ({ file, line: Number(line), title: `${file.path.split("/").at(-1)}:${line}` }));
}

function hitsOf(text) {
  const [words, lines] = [wordsOf(text), linesNamed(text)];
  if (words.length === 0 || lines.length > 0) return lines.slice(0, MOST_HITS);
  // A whole name comes before the start of one, and that before a part.
  const rank = ({ name }) => {
    const bare = `.${name.replace(/[<(].*[>)]/, "").replaceAll("/", ".")}`;
    const query = `.${words.join(".").replaceAll("/", ".")}`;
    return bare.endsWith(query) ? 0 : bare.includes(query) ? 1 : 2;
  };
  return (targets ??= allTargets())
    .filter(({ name }) => words.every((word) => name.includes(word)))
    .map((target) => [rank(target), target])
    .sort(([first, one], [second, other]) => first - second || one.title.length - other.title.length)
    .slice(0, MOST_HITS)
    .map(([, target]) => target);
}

function offer(hits) {
  const option = ({ file, line, title }, index) =>
    el(
      "a",
      { href: linkTo(file, line), id: `hit-${index}`, role: "option", tabIndex: -1 },
      el("b", {}, title),
      el("span.path", {}, file.path),
    );
  byId("hits").replaceChildren(...hits.map(option));
  byId("hits").hidden = hits.length === 0;
  byId("search").ariaExpanded = hits.length > 0;
  choose(0);
}

function choose(index) {
  const options = [...byId("hits").children];
  const chosen = options.at(index % options.length);
  for (const option of options) option.ariaSelected = option === chosen;
  byId("search").setAttribute("aria-activedescendant", chosen?.id ?? "");
}

function keyInSearch(event) {
  const options = [...byId("hits").children];
  const index = options.findIndex((option) => option.ariaSelected === "true");
  if (event.key === "ArrowDown" || event.key === "ArrowUp") choose(index + (event.key === "ArrowUp" ? -1 : 1));
  else if (event.key === "Enter" && index >= 0) options[index].click();
  else if (event.key === "Enter" || event.key === "Escape") byId("search").blur();
  else return;
  event.preventDefault();
  if (event.key === "Enter" && index < 0) enterList();
}

Object.assign(byId("search"), {
  onkeydown: keyInSearch,
  onblur: () => offer([]),
  onfocus: (event) => offer(hitsOf(event.target.value)),
  oninput: (event) => {
    setFilter("search", event.target.value);
    offer(hitsOf(event.target.value));
  },
});
Object.assign(byId("hits"), {
  // The box must keep the focus until the click has arrived.
  onmousedown: (event) => event.preventDefault(),
  // The search has done its work, and must not go on hiding gaps.
  onclick: (event) => {
    if (event.ctrlKey || event.metaKey) return;
    applyFilters({ search: "" });
    setTimeout(() => byId("search").blur());
  },
});
