// Moves the cursor through the editor: to the next empty field, along a link, or by a search.

import { pick } from "./picker.js";

const editor = document.getElementById("editor");
const helpSwitch = document.querySelector("#help-switch input");
const emptyFields = (scope) => [...scope.querySelectorAll("[aria-required]:enabled")].filter(({ value }) => !value);
const isWorkedOut = (field) => "workedOut" in field.dataset || field.closest(".field").querySelector(".btn-offer");
const firstToFill = (scope) => emptyFields(scope).find((field) => !isWorkedOut(field)) ?? emptyFields(scope)[0];

function goTo(id) {
  const place = document.getElementById(id);
  if (!place) return;
  if (place.closest(".folded")) place.closest(".panel").querySelector(".more").open = true;
  const inside = [...place.querySelectorAll("input:not([type=hidden]), select, button")].find((one) => one.checkVisibility());
  (firstToFill(place) ?? inside ?? place).focus();
}

editor.addEventListener("click", ({ target }) => {
  const link = target.closest("a[href^='#']");
  if (link) setTimeout(() => goTo(link.getAttribute("href").slice(1)));
});
editor.addEventListener("added", ({ detail }) => goTo(detail));

editor.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("#panels :is(input, select)")) return;
  event.preventDefault();
  const empty = emptyFields(editor).filter((field) => field !== event.target);
  const toType = empty.filter((field) => !isWorkedOut(field));
  const later = toType.find((field) => event.target.compareDocumentPosition(field) & Node.DOCUMENT_POSITION_FOLLOWING);
  (later ?? toType[0] ?? editor.querySelector("#worked-out button, #export") ?? empty[0])?.focus();
});

document.addEventListener("find", (event) => {
  event.preventDefault();
  const fields = [...editor.querySelectorAll(".field > label")].map((label) => ({
    value: label.id.replace(/-label$/, ""),
    label: `${label.closest(".part").querySelector("h2").textContent} › ${label.textContent}`,
  }));
  pick(fields, editor.querySelector("h1"), goTo);
});

helpSwitch.checked = localStorage.getItem("shows-help") === "true";
helpSwitch.addEventListener("change", () => localStorage.setItem("shows-help", helpSwitch.checked));

if (location.hash) goTo(decodeURIComponent(location.hash.slice(1)));
else if (document.activeElement === document.body) firstToFill(editor)?.focus();
