// The places of a list under its filters. The list shows them, and the keys walk through them, in one and the same order.

const lists = new Map();

/** Whether each word of the search is somewhere in the entry or its code. */
function found(file, entry) {
  const words = wordsOf(filters.search);
  if (words.length === 0) return true;
  const code = entry ? sourceOf(file).lines.slice(entry.first - 1, entry.last) : [];
  const text = wordsOf([file.path, file.project, entry?.member, entry?.rule, entry?.text, ...code].join("\n")).join(" ");
  return words.every((word) => text.includes(word));
}

const isWanted = (entry) => (!filters.changed || entry.changed) && found(entry.file, entry);
const hasChanges = (group) => group.entries.some((entry) => entry.changed);

/** Ranked anew, so that the order follows the figures that the filters leave. */
function groupsOfGaps() {
  const gaps = run.gaps.filter(
    (gap) =>
      (gap.lines ? filters.lines : filters.branches) &&
      (filters.accepted || !gap.accepted) &&
      (!filters.label || gap.label === filters.label) &&
      isWanted(gap),
  );
  const size = (group, kind) => sum(group.entries, (gap) => gap[kind]);
  return [...grouped(gaps, (gap) => `${gap.file.index} ${gap.accepted} ${gap.member}`).values()]
    .map((entries) => ({
      entries,
      title: entries[0].member || entries[0].file.path,
      tags: entries.flatMap((gap) => [gap.changed && "changed", gap.accepted && "accepted", gap.label !== "logic" && gap.label]),
      isAccepted: Boolean(entries[0].accepted),
    }))
    .sort(
      (first, second) =>
        first.isAccepted - second.isAccepted ||
        hasChanges(second) - hasChanges(first) ||
        size(second, "lines") - size(first, "lines") ||
        size(second, "branches") - size(first, "branches"),
    );
}

/** Changed code comes first, and within it what a marker took out. */
function groupsOfRemovals() {
  const removals = run.removals.filter((entry) => (!filters.rule || entry.rule === filters.rule) && isWanted(entry));
  const rank = ({ entries: [{ changed, rule }] }) => (!changed ? run.rules.indexOf(rule) : rule === "nocover" ? -2 : -1);
  return [...grouped(removals, (entry) => `${entry.rule} ${entry.changed} ${entry.file.index}`).values()]
    .map((entries) => ({ entries, title: entries[0].file.path, tags: [entries[0].changed && "changed", entries[0].rule] }))
    .sort((first, second) => rank(first) - rank(second));
}

/** Entries on neighbouring lines are one place. */
function placesIn(group) {
  const places = [];
  for (const entry of [...group.entries].sort((first, second) => first.first - second.first)) {
    const place = places.at(-1);
    // A removed outcome is shown with the exit that it leads to, if that is near.
    const end = entry.exit > entry.last && entry.exit <= entry.last + 3 ? entry.exit : entry.last;
    if (place && entry.first <= place.last + 1 && entry.first < place.first + LINES_OF_AN_EXCERPT) {
      place.entries.push(entry);
      place.last = Math.max(place.last, end);
    } else places.push({ group, file: entry.file, first: entry.first, last: end, entries: [entry] });
  }
  return places;
}

/** Its `at` is the place that the reader is at. A source that was opened from the files is walked by its gaps. */
function listOf(view) {
  const isOfRemovals = view === "#pruned";
  if (!lists.has(isOfRemovals)) {
    const groups = isOfRemovals ? groupsOfRemovals() : groupsOfGaps();
    groups.forEach((group, index) => Object.assign(group, { index, places: placesIn(group) }));
    const places = groups.flatMap((group) => group.places);
    places.forEach((place, index) => (place.index = index));
    lists.set(isOfRemovals, { groups, places });
  }
  return lists.get(isOfRemovals);
}

const holds = (place, file, line) => place?.file === file && place.first <= line && line <= place.last;

/** Where a step leads from a line that is at no place: to the nearest of its file, or else on through the list. */
function placeBeside({ places, at }, file, line, step) {
  const own = places.filter((place) => place.file === file && (place.first - line) * step > 0);
  return own.sort((first, second) => (first.first - second.first) * step)[0] ?? places[at ? at.index + step : 0];
}
