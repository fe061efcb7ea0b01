// Land, borders and names, from the tiles of notices/ge06/geography/map_tiles.py.

const TILE_PIXELS = 512;
const PIXELS_FOR_A_NAME = 7000;

export function drawGround(map, address) {
  const layer = L.gridLayer({ tileSize: TILE_PIXELS, noWrap: true, bounds: [[-85, -180], [85, 180]], updateWhenZooming: false });
  const loaded = new Map();
  layer.createTile = ({ x, y, z }, done) => {
    const canvas = document.createElement("canvas");
    loaded.set(canvas, {});
    fetch(`${address}${z}/${x}/${y}/`)
      .then((response) => response.json())
      .then((tile) => {
        paint(canvas, tile);
        if (loaded.has(canvas)) loaded.set(canvas, { ...tile, zoom: z });
        done(null, canvas);
      })
      .catch((error) => done(error, canvas));
    return canvas;
  };
  map.createPane("names").style.zIndex = 450;
  const names = L.layerGroup().addTo(map);
  const rename = () => drawNames(map, names, [...loaded.values()].filter(({ zoom }) => zoom === map.getZoom()));
  map.on("moveend", rename);
  return layer.on("load", rename).on("tileunload", ({ tile }) => loaded.delete(tile)).addTo(map);
}

function paint(canvas, { land, borders }) {
  canvas.width = canvas.height = TILE_PIXELS * devicePixelRatio;
  const pen = canvas.getContext("2d");
  const path = (lines) => new Path2D(lines.map((steps) => `M0 0m${steps.join(" ")}`).join(""));
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { fillStyle: "#fbfaf6", strokeStyle: "#a9c3d6", lineJoin: "round" });
  pen.fill(path(land), "evenodd");
  pen.stroke(path(land));
  Object.assign(pen, { strokeStyle: "#8d8499", lineWidth: 1.3 });
  pen.stroke(path(borders));
}

/** Areas first, then towns by size. A name is left out if it would touch another or a control. */
function drawNames(map, names, tiles) {
  names.clearLayers();
  const size = map.getSize();
  const view = L.bounds([0, 0], size);
  const taken = [L.bounds([0, 0], [48, 80]), L.bounds([0, size.y - 28], [110, size.y])];
  const largestFirst = (kind) => tiles.flatMap((tile) => tile[kind]).sort((one, other) => other[3] - one[3]);
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `600 12px ${getComputedStyle(map.getContainer()).fontFamily}`;

  function write([name, latitude, longitude], className, leftEdge) {
    const { x, y } = map.latLngToContainerPoint([latitude, longitude]);
    const width = ruler.measureText(name).width + 16;
    const box = L.bounds([x + leftEdge(width), y - 9], [x + leftEdge(width) + width, y + 9]);
    if (!view.contains(box) || taken.some((other) => other.intersects(box))) return false;
    taken.push(box);
    const html = Object.assign(document.createElement("span"), { textContent: name });
    const icon = L.divIcon({ className, html, iconSize: [0, 0] });
    return L.marker([latitude, longitude], { icon, pane: "names", interactive: false, keyboard: false }).addTo(names);
  }

  for (const area of largestFirst("areas")) write(area, "area-label", (width) => -width / 2);
  for (const town of largestFirst("towns")) {
    if (names.getLayers().length >= (size.x * size.y) / PIXELS_FOR_A_NAME) break;
    write(town, "town", () => -4) || write(town, "town leftward", (width) => 4 - width);
  }
}
