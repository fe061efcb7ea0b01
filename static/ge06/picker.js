// A list that can be searched by any word. The select that it opens from keeps the value.

const SHORT_LIST = 4;
const picker = document.getElementById("picker");
const [search, list] = picker.children;
let open = null;

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** `choices` are {value, label}. An exact code comes first, so typing a code still works. */
export function pick(choices, anchor, onChoice, { typed = "", current } = {}) {
  const { left, right, top, bottom, width } = anchor.getBoundingClientRect();
  const wide = Math.min(Math.max(width, 380), innerWidth - 16);
  const isBelow = innerHeight - bottom > Math.min(top, 320);
  const start = document.dir === "rtl" ? document.documentElement.clientWidth - right : left;
  Object.assign(picker.style, {
    width: `${wide}px`,
    insetInlineStart: `${Math.max(8, Math.min(start, innerWidth - wide - 8))}px`,
    top: isBelow ? `${bottom + 2}px` : "auto",
    bottom: isBelow ? "auto" : `${innerHeight - top + 2}px`,
  });
  open = { choices, anchor, onChoice, current };
  search.value = typed;
  picker.showPopover();
  search.focus();
  filter();
}

function filter() {
  const query = plain(search.value.trim());
  const matches = ({ value, label }) => query.split(/\s+/).every((word) => plain(`${label} ${value}`).includes(word));
  const isExact = ({ value }) => Number(query !== "" && plain(value) === query);
  open.shown = open.choices.filter(matches).sort((one, other) => isExact(other) - isExact(one));
  list.replaceChildren(...open.shown.map(({ label }, number) =>
    Object.assign(document.createElement("li"), { id: `choice-${number}`, role: "option", textContent: label || "–" })));
  mark(query ? 0 : Math.max(0, open.shown.findIndex(({ value }) => value === open.current)));
}

function mark(number) {
  open.marked = Math.max(0, Math.min(number, open.shown.length - 1));
  for (const [at, option] of [...list.children].entries()) option.ariaSelected = String(at === open.marked);
  search.setAttribute("aria-activedescendant", list.children[open.marked]?.id ?? "");
  list.children[open.marked]?.scrollIntoView({ block: "nearest" });
}

function close(choice, refocuses = true) {
  const { anchor, onChoice } = open;
  open = null;
  // A save may have redrawn the field meanwhile.
  if (refocuses) (document.getElementById(anchor.id) ?? anchor).focus({ preventScroll: true });
  picker.hidePopover();
  if (choice) onChoice(choice.value);
}

search.addEventListener("input", filter);
search.addEventListener("blur", () => open && close(null, false));
search.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) mark(open.marked + step);
  else if (event.key === "Enter") close(open.shown[open.marked]);
  else if (event.key === "Escape") close();
  else if (event.key === "Tab") return close(search.value && open.shown[open.marked]);
  else return;
  event.preventDefault();
});
list.addEventListener("mousedown", (event) => event.preventDefault());
list.addEventListener("click", ({ target }) => target !== list && close(open.shown[[...list.children].indexOf(target)]));

function openFrom(event, typed) {
  const select = event.target;
  if (!select.matches?.("select:enabled") || select.options.length <= SHORT_LIST) return;
  event.preventDefault();
  const choose = (value) => {
    const target = document.getElementById(select.id) ?? select;
    target.value = value;
    for (const name of ["input", "change"]) target.dispatchEvent(new Event(name, { bubbles: true }));
  };
  pick([...select.options].map(({ value, text }) => ({ value, label: text })), select, choose, { typed, current: select.value });
}

document.addEventListener("mousedown", (event) => event.button === 0 && openFrom(event, ""));
document.addEventListener("keydown", (event) => {
  if (event.key?.length === 1 && event.key !== "/" && !event.ctrlKey && !event.metaKey) openFrom(event, event.key.trim());
});
