// What every map has: its controls, and our own ground or the operator's tile server.

export const colour = (name) => getComputedStyle(document.body).getPropertyValue(name);

/** Leaflet takes a string for markup, so text goes to it as an element. */
export const textElement = (tag, textContent, more = {}) => Object.assign(document.createElement(tag), { textContent, ...more });

const staticFile = (path) => new URL(`../../${path}`, import.meta.url);
const load = (tag, more) => new Promise((onload, onerror) => document.head.prepend(textElement(tag, "", { ...more, onload, onerror })));

// The map comes last, so that on a slow link it does not hold back the form.
if (document.readyState !== "complete") await new Promise((resolve) => addEventListener("load", resolve));
const [{ drawGround }] = await Promise.all([
  import("./ground.js"),
  load("script", { src: staticFile("leaflet/leaflet.js") }),
  load("link", { rel: "stylesheet", href: staticFile("leaflet/leaflet.css") }),
]);

// Leaflet has no option for the words of its scale.
const Scale = L.Control.Scale.extend({
  _updateScale(bar, text, ratio) {
    const [distance, unit] = text.split(" ");
    L.Control.Scale.prototype._updateScale.call(this, bar, "", ratio);
    bar.replaceChildren(textElement("bdi", this.options.units[unit].replace("#", distance)));
  },
});

export function groundedMap(element, options = {}) {
  const { ground, home, tiles, tilesCredit, zoomIn, zoomOut, metres, kilometres } = element.dataset;
  const map = L.map(element, { minZoom: 2, maxZoom: 15, zoomControl: false, attributionControl: false, ...options });
  map.setView([35, 25], 2);
  L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  new Scale({ imperial: false, units: { m: metres, km: kilometres } }).addTo(map);
  if (tiles) L.control.attribution({ prefix: textElement("span", tilesCredit).outerHTML }).addTo(map);
  // A map in a folded section has no size until it is unfolded.
  const sizes = new ResizeObserver(() => map.invalidateSize());
  sizes.observe(element);
  map.on("unload", () => sizes.disconnect());
  let layer, latest;

  /** Show these positions; without any, an area of ITU's list. */
  async function frame(positions, symbol) {
    latest = positions;
    if (positions.length) {
      map.fitBounds(positions, { padding: [35, 35], maxZoom: 9, animate: false });
    } else {
      const areas = await fetch(ground).then((response) => response.json()).catch(() => ({}));
      if (latest !== positions) return;
      const [latitude, longitude, size] = areas[symbol || home] ?? [];
      if (size) map.setView([latitude, longitude], Math.min(9, Math.round(Math.log2((0.6 * map.getSize().y) / size))), { animate: false });
    }
    // Only now, so that no tile is loaded for a view that nobody sees.
    layer ??= tiles ? L.tileLayer(tiles, { referrerPolicy: "origin" }).addTo(map) : drawGround(map, ground);
    if (layer.isLoading()) await new Promise((resolve) => layer.once("load", resolve));
    element.dataset.drawn = "";
  }
  return { map, frame };
}
