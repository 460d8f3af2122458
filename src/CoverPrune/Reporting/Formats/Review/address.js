// The address says what is shown: #gaps, #files, #pruned or #file/<path>:<line>, and behind a "?" the filters that are
// set. So a reload keeps them, and so does a link that is passed on.

const DEFAULTS = {
  search: "",
  lines: true,
  branches: true,
  changed: [...run.gaps, ...run.removals].some((entry) => entry.changed && !entry.accepted),
  accepted: false,
  label: "",
  rule: "",
  order: "Missed lines",
  reversed: false,
  flat: false,
  theme: "",
};
const filters = { ...DEFAULTS };

// Browsers refuse a page that changes its address more often than this, as a key that is held down would.
const MILLISECONDS_BETWEEN_ADDRESSES = 150;
let [unwritten, writing] = [null, null];

const linkTo = (file, line) => `#file/${encodeURIComponent(file.path).replaceAll("%2F", "/")}${line ? `:${line}` : ""}`;

function addressOf(view, values) {
  const query = `${new URLSearchParams(Object.entries(values).filter(([key, value]) => value !== DEFAULTS[key]))}`;
  return query ? `${view}?${query}` : view;
}

/** Has no filters for a plain link that was just followed, which leaves them as they are. */
function readAddress() {
  const [view, query] = location.hash.split(/\?(.*)/);
  const [, encoded, line] = /^#file\/(.*?)(?::(\d+))?$/.exec(view) ?? [];
  const given = new URLSearchParams(query);
  const valueOf = (key, usual) => (!given.has(key) ? usual : typeof usual === "boolean" ? given.get(key) === "true" : given.get(key));
  return {
    view,
    path: encoded && decoded(encoded),
    line: line && Number(line),
    values: (query || history.state) && Object.fromEntries(Object.entries(DEFAULTS).map(([key, usual]) => [key, valueOf(key, usual)])),
  };
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Changes the address without adding a step to the history. */
function writeAddress(view, state) {
  unwritten = [state, "", addressOf(view, filters)];
  const write = () => {
    writing = unwritten && setTimeout(write, MILLISECONDS_BETWEEN_ADDRESSES);
    settleAddress();
  };
  if (!writing) write();
}

function settleAddress() {
  if (unwritten) history.replaceState(...unwritten);
  unwritten = null;
}

/** Takes one step, which Back undoes. */
function go(link) {
  settleAddress();
  location.hash = link;
}

addEventListener("click", settleAddress, { capture: true });
addEventListener("beforeunload", settleAddress);
// What was still to be written belongs to the step that has been left.
addEventListener("popstate", () => (unwritten = null));
