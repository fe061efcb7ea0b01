// The editor's map. It draws the server's sketch, and types coordinates into the fields.

import { colour, groundedMap } from "./base.js";

const BEAM_PIXELS = 55;
let view = null;

function place({ fields }, latlng) {
  const { lat, lng } = latlng.wrap();
  [lat, lng].forEach((degrees, number) => {
    const input = document.getElementById(fields[number]);
    input.value = degrees.toFixed(4);
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

function open(element) {
  view?.map.remove();
  // The wheel scrolls the form, unless the map has been clicked.
  const { map, frame } = groundedMap(element, { scrollWheelZoom: false, doubleClickZoom: false });
  const target = document.getElementById("map-target");
  view = { element, map, frame, target, shapes: L.layerGroup().addTo(map), beams: L.layerGroup().addTo(map) };
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  map.on("zoomend", drawBeams);
  map.on("click", ({ latlng }) => {
    const chosen = view.sketch.places.find(({ fields }) => fields[0] === target?.value);
    if (chosen) place(chosen, latlng);
    view.isPlacing = Boolean(chosen);
  });
  target?.addEventListener("change", () => {
    view.choice = target.value;
    offerTargets(view);
  });
}

function offerTargets({ target, sketch: { places }, element, choice }) {
  if (!target) return;
  const chosen = choice ?? places.find(({ position }) => !position)?.fields[0];
  target.replaceChildren(target.options[0], ...places.map(({ label, fields }) => new Option(label, fields[0], false, fields[0] === chosen)));
  element.classList.toggle("placing", target.value !== "");
}

const stationOf = ({ places }) => places.find(({ kind }) => kind === "notice")?.position;

// As long on the screen at every zoom: they show a direction, not a range.
function drawBeams() {
  const { map, beams, sketch } = view;
  beams.clearLayers();
  const station = sketch && stationOf(sketch);
  if (!station) return;
  const towards = (azimuth) => {
    const angle = (azimuth * Math.PI) / 180;
    return map.unproject(map.project(station).add([BEAM_PIXELS * Math.sin(angle), -BEAM_PIXELS * Math.cos(angle)]));
  };
  const style = { color: colour("--accent"), interactive: false, className: "beam" };
  for (const { azimuth, width } of sketch.beams) {
    const arc = Array.from({ length: 25 }, (_, step) => towards(azimuth + (step / 24 - 0.5) * width));
    L.polygon([station, ...arc], { ...style, stroke: false }).addTo(beams);
    L.polyline([station, towards(azimuth)], { ...style, weight: 2 }).addTo(beams);
  }
}

function drawShapes({ shapes, sketch, target }) {
  const style = { color: colour("--good"), weight: 2, fillOpacity: 0.08, interactive: false };
  const station = stationOf(sketch);
  const extent = [];
  shapes.clearLayers();
  for (const corners of sketch.polygons) L.polygon(corners, style).addTo(shapes);
  for (const spot of sketch.places.filter(({ position }) => position)) {
    const { position, radius, kind, label, isLinked } = spot;
    const bounds = L.latLng(position).toBounds(radius * 2000);
    extent.push(bounds.getSouthWest(), bounds.getNorthEast());
    if (radius) L.circle(position, { ...style, radius: radius * 1000, className: "circle" }).addTo(shapes);
    if (isLinked && station) L.polyline([station, position], { ...style, dashArray: "4 6" }).addTo(shapes);
    // An area's centre is often the station itself, and must show around it.
    const size = { notice: 14, point: 12 }[kind] ?? 24;
    const icon = L.divIcon({ className: `place ${kind}`, iconSize: [size, size] });
    L.marker(position, { icon, title: label, draggable: Boolean(target), keyboard: false, zIndexOffset: kind === "notice" ? 1000 : 0 })
      .on("dragstart", () => (view.isDragging = true))
      .on("dragend", ({ target: marker }) => {
        [view.isDragging, view.isPlacing] = [false, true];
        place(spot, marker.getLatLng());
      })
      .addTo(shapes);
  }
  return extent;
}

function redraw() {
  const element = document.getElementById("map");
  if (!element) return;
  if (element !== view?.element) open(element);
  const text = element.closest("[data-sketch]").dataset.sketch;
  if (text === view.text || view.isDragging) return;
  const isFirst = !view.text;
  Object.assign(view, { text, sketch: JSON.parse(text) });
  offerTargets(view);
  const extent = drawShapes(view);
  const inSight = extent.length > 0 && extent.every((position) => view.map.getBounds().contains(position));
  // Typed coordinates may lie anywhere; under the pointer the map stays still.
  const isFirstPlace = extent.length > 0 && !view.hadPlace;
  view.hadPlace = extent.length > 0;
  if (isFirst || !((inSight && !isFirstPlace) || view.isPlacing)) view.frame(extent, view.sketch.area);
  view.isPlacing = false;
  drawBeams();
}

document.getElementById("editor").addEventListener("redrawn", redraw);
redraw();
