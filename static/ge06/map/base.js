// The ground of every map: coasts and borders from our own file, or the operator's tile server.

export const colour = (name) => getComputedStyle(document.body).getPropertyValue(name);

/** Leaflet takes a string for markup, so text goes to it as an element. */
export const textElement = (tag, textContent, more = {}) => Object.assign(document.createElement(tag), { textContent, ...more });

export function groundedMap(element, options = {}) {
  const { world, tiles, tilesCredit, zoomIn, zoomOut } = element.dataset;
  const map = L.map(element, { minZoom: 2, maxZoom: 15, zoomControl: false, attributionControl: false, ...options });
  map.setView([35, 25], 2);
  L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  if (tiles) {
    L.tileLayer(tiles, { referrerPolicy: "origin" }).addTo(map);
    L.control.attribution({ prefix: textElement("span", tilesCredit).outerHTML }).addTo(map);
  }
  const areas = fetch(world).then((response) => response.json()).then(({ features }) => {
    const labels = features.filter(({ properties }) => properties.kind === "label");
    if (!tiles) drawWorld(map, features, labels);
    element.dataset.drawn = "";
    return labels;
  });
  /** Show these positions; without any, an area of ITU's list. */
  async function frame(positions, symbol) {
    if (positions.length) return map.fitBounds(positions, { padding: [50, 50], maxZoom: 9, animate: false });
    const label = (await areas).find(({ properties }) => properties.symbol === (symbol || element.dataset.home));
    if (label) map.setView(centreOf(label), Math.min(9, Math.round(Math.log2(400 / label.properties.size))), { animate: false });
  }
  return { map, frame };
}

const centreOf = ({ geometry: { coordinates: [longitude, latitude] } }) => [latitude, longitude];

function drawWorld(map, features, labels) {
  map.createPane("world").style.zIndex = 300;
  const styles = {
    land: { color: "#a9c3d6", weight: 1, fillColor: "#fbfaf6", fillOpacity: 1 },
    border: { color: "#8d8499", weight: 1 },
  };
  const renderer = L.canvas({ pane: "world" });
  for (const [kind, style] of Object.entries(styles)) {
    L.geoJSON(features.filter(({ properties }) => properties.kind === kind), { style, renderer, interactive: false }).addTo(map);
  }
  const shown = L.layerGroup().addTo(map);
  const label = () => {
    shown.clearLayers();
    for (const feature of labels) {
      const { symbol, size } = feature.properties;
      if (size * 2 ** map.getZoom() < 60 || !map.getBounds().contains(centreOf(feature))) continue;
      const icon = L.divIcon({ className: "area-label", html: textElement("span", symbol) });
      L.marker(centreOf(feature), { icon, pane: "world", interactive: false, keyboard: false }).addTo(shown);
    }
  };
  map.on("moveend", label);
  label();
}
