
// Source lines with their states, marks and notes.

const STATES = {
  c: ["covered", "✓", "ran"],
  g: ["gap", "✗", "never ran"],
  h: ["half", "◐", "ran, with a missed outcome"],
  a: ["accepted", "≈", "accepted by the baseline"],
  p: ["pruned", "✂", "pruned"],
  " ": ["plain", "", ""],
};
const LINES_IN_A_CHUNK = 200;

/** A line's text, cut wherever its colour or its mark changes. */
function code(source, line, marks, indent) {
  const text = source.lines[line - 1];
  let end = 0;
  const colours = [...source.colours[line - 1].matchAll(/(\d+)(\D)(\d+)/g)].map(([, skip, kind, length]) => {
    const start = end + Number(skip);
    end = start + Number(length);
    return [start, end, kind];
  });
  const borders = [...colours, ...marks].flatMap(([start, stop]) => [start, stop]);
  const cuts = [...new Set([indent, text.length, ...borders.filter((at) => at > indent && at < text.length)])];
  cuts.sort((first, second) => first - second);
  const parts = cuts.slice(0, -1).map((start, index) => {
    const covers = ([from, to]) => from <= start && start < to;
    const [part, kind] = [text.slice(start, cuts[index + 1]), colours.find(covers)?.[2]];
    const coloured = kind ? el(`span.${kind}`, {}, part) : part;
    return marks.some(covers) ? el("mark", {}, coloured) : coloured;
  });
  return el("code", {}, parts);
}

/** The texts of the run put code between backticks. */
const prose = (text) => text.split(/`(.+?)`(?= |$)/).map((part, index) => (index % 2 ? el("code", {}, part) : part));

/** One sentence for an operand that went neither way, and none for what the line above has just said. */
function sentences(own, gaps) {
  const isSaid = (gap) =>
    gaps.some((other) => !other.lines && gap.first - other.first < 3 && other.first <= gap.first && gap.text.endsWith(other.text));
  const telling = own.filter((gap) => gap.accepted || gap.branches || !(gap.text === "never ran" || isSaid(gap)));
  return [...grouped(telling, (gap) => `${gap.accepted} ${gap.columns ?? gap.text}`).values()].flatMap((ways) =>
    ways.length === 2 && ways.every((way) => / (true|false|null)$/.test(way.text))
      ? { ...ways[0], text: ways[0].text.replace(/` was [^`]*$/, "` was never evaluated (2 branches)") }
      : ways.map((gap) => (gap.lines && gap.branches ? { ...gap, text: `${gap.text} (${amount([gap])})` } : gap)),
  );
}

function notesOn(source, line, gaps, removals, indent) {
  const note = (kind, tag, text) => {
    const element = el(`div.note.${kind}`, {}, tag && el("b", {}, `${tag} `), text);
    const margin = /^\s*/.exec(source.lines[line - 1].slice(indent))[0].replaceAll("\t", "    ");
    element.style.setProperty("--indent", margin.length);
    return element;
  };
  const own = sentences(gaps.filter((gap) => gap.last === line), gaps);
  const kept = source.kept[line];
  return [
    ...own.map((gap) => note(gap.accepted ? "accepted" : "gap", gap.accepted && "accepted", prose(gap.text))),
    ...[...new Set(own.map((gap) => gap.test))].map((test) => test && note("kept", "a test that gets this far", test)),
    ...removals
      .filter((entry) => entry.last === line)
      .map((entry) => note("pruned", `✂ ${entry.rule}`, [entry.text, entry.changed && el("span.tag.new", {}, "changed")])),
    kept && kept !== source.kept[line + 1] && note("kept", "not pruned", kept),
  ];
}

/** The lines from first to last, with the marks and notes of these gaps and removals. */
function rows(file, first, last, gaps, removals, isExcerpt) {
  const source = sourceOf(file);
  const lines = source.lines.slice(first - 1, last);
  const indent = isExcerpt ? Math.min(...lines.filter((text) => text.trim()).map((text) => text.search(/\S/))) : 0;
  const outcomes = grouped(file.gaps.filter((gap) => !gap.lines), (gap) => gap.first);
  return lines.map((text, index) => {
    const line = first + index;
    const own = outcomes.get(line) ?? [];
    const measured = source.states[line - 1];
    const state = own.length === 0 || "ga".includes(measured) ? measured : own.every((gap) => gap.accepted) ? "a" : "h";
    const [kind, sign, meaning] = STATES[state];
    // A test may have run a part of a line that is a gap, and must not be read as covering it.
    const tests = "ch".includes(state) && source.tests.get(line);
    const title = tests ? `${meaning}: ${tests}` : meaning;
    const marks = own.filter((gap) => gap.columns && gaps.includes(gap)).map((gap) => gap.columns);
    const changed = source.changed.has(line);
    return el(
      `div.row.${kind}.${changed ? "changed" : ""}`,
      isExcerpt ? {} : { id: `L${line}` },
      el("a.number", { href: linkTo(file, line), tabIndex: -1, title: changed ? "changed" : "" }, line),
      el("span.sign", { title, role: sign && "img", ariaLabel: title }, sign),
      el("div.text", {}, code(source, line, marks, Math.min(indent, text.length)), notesOn(source, line, gaps, removals, indent)),
    );
  });
}

/** Where the gaps and removals lie in the file, beside the scroll bar. */
function overview(file) {
  const count = sourceOf(file).lines.length;
  const tick = (entry, kind) => {
    const element = el(`a.${kind}`, { href: linkTo(file, entry.first), tabIndex: -1, title: entry.text });
    element.style.top = `${((entry.first - 1) * 100) / count}%`;
    element.style.height = `${((entry.last - entry.first + 1) * 100) / count}%`;
    return element;
  };
  return el(
    "div.overview",
    { ariaHidden: "true" },
    file.removals.map((entry) => tick(entry, "pruned")),
    file.gaps.map((gap) => tick(gap, gap.accepted ? "accepted" : gap.lines ? "gap" : "half")),
  );
}

/** For want of the source, what is known of its lines. */
function bareRows(file) {
  const entries = [...file.gaps, ...file.removals].sort((first, second) => first.first - second.first);
  return [...grouped(entries, (entry) => entry.first)].map(([line, own]) =>
    el("div.rest.bare", { id: `L${line}` }, `Line ${line}: ${own.map(sentenceOf).join("; ")}`),
  );
}

const sentenceOf = (entry) => `${entry.rule ? `✂ ${entry.rule} ` : ""}${entry.text} (${amount([entry])})`;

function fileView(file) {
  const count = sourceOf(file).lines.length;
  const figure = (name, kind) => {
    const [tally, accepted] = [file[kind], sum(file.gaps, (gap) => (gap.accepted ? gap[kind] : 0))];
    const rest = ` · ${number(missed(tally))} missed${accepted > 0 ? `, ${number(accepted)} of them accepted` : ""}`;
    return tally[2] > 0 && el("span.figure", {}, `${name} `, el("b", {}, percent(tally[0], tally[1])), rest, meter(tally));
  };
  const chunks = [];
  for (let first = 1; first <= count; first += LINES_IN_A_CHUNK)
    chunks.push(el("div.chunk", {}, rows(file, first, first + LINES_IN_A_CHUNK - 1, file.gaps, file.removals)));
  return [
    el("div.file-head", {}, el("h1", {}, file.path), figure("Lines", "lines"), figure("Branches", "branches")),
    count > 0
      ? el("div.source.whole", {}, chunks, overview(file))
      : [el("p.empty", {}, "The source was not found, or has changed since it was measured."), ...bareRows(file)],
  ];
}
