// Fetching terrain leaves the page. What was typed waits in the tab until it is back.

const KEY = `answers ${location.pathname}`;
const controls = [...document.querySelectorAll(".causes :is(.form-control, select, [type=checkbox])")];
const property = (control) => (control.type === "checkbox" ? "checked" : "value");

// Offers share one name, and so do the two lists of a system type.
function keyOf(control) {
  const namesakes = controls.filter(({ name }) => name === control.name);
  return `${control.name} ${control.type === "checkbox" ? control.value : namesakes.indexOf(control)}`;
}

const kept = JSON.parse(sessionStorage.getItem(KEY));
sessionStorage.removeItem(KEY);
if (kept?.selection === location.search) {
  for (const control of controls) {
    const answer = kept.answers[keyOf(control)];
    if (answer === undefined || answer === control[property(control)]) continue;
    control[property(control)] = answer;
    control.closest("details")?.setAttribute("open", "");
  }
}

document.querySelector(".missing-tiles")?.addEventListener("submit", () => {
  const answers = Object.fromEntries(controls.map((control) => [keyOf(control), control[property(control)]]));
  sessionStorage.setItem(KEY, JSON.stringify({ selection: location.search, answers }));
});
