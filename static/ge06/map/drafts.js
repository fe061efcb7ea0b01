// The map of many drafts.

import { colour, groundedMap, textElement } from "./base.js";

const LINKS_SHOWN = 50;
const sites = JSON.parse(document.getElementById("sites").textContent);
const { map, frame } = groundedMap(document.getElementById("map"), { preferCanvas: true });
const [ready, unfinished] = [colour("--accent"), "#d98a00"];

function links(drafts) {
  const list = document.createElement("div");
  for (const [key, reference, type, site] of drafts.slice(0, LINKS_SHOWN)) {
    list.append(textElement("a", `${reference} ${type} ${site}`, { href: `../drafts/${key}/` }));
  }
  if (drafts.length > LINKS_SHOWN) list.append(`+ ${drafts.length - LINKS_SHOWN}`);
  return list;
}

for (const { position, drafts } of sites) {
  const fillColor = drafts.some((draft) => draft.at(-1) > 0) ? unfinished : ready;
  L.circleMarker(position, { radius: 6, color: "#fff", weight: 1, fillColor, fillOpacity: 0.9 })
    .bindPopup(() => links(drafts), { maxHeight: 220 })
    .addTo(map);
}
frame(sites.map(({ position }) => position));
