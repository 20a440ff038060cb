// A Leaflet map of the region, drawn from this server's own data.

import "/leaflet/leaflet.js";
import { el } from "./dom.js";
import { paintLabels } from "./map_labels.js";
import { paintShapes } from "./map_shapes.js";
import { worded } from "./sentences.js";

export const L = window.L;

const RETRY_MS = 1000;
// Shares of the view's size, on each side: a moving map is then seldom fetched, and has no bare edge.
const DRAWN_MARGIN = 0.25;
const FETCHED_MARGIN = 0.6;

/** `options` are Leaflet's. The map shows the whole region, `map.region`, unless they give a centre and a zoom. */
export async function createMap(element, options = {}) {
  const [region] = await Promise.all([fetchUntilAnswered("/map/region"), loadLeafletStyles()]);
  const map = L.map(element, { minZoom: 4, maxZoom: 18, ...options });
  const [south, west, north, east] = region.bounds;
  map.region = { name: region.name, bounds: L.latLngBounds([south, west], [north, east]) };
  map.attributionControl.setPrefix(false);
  if (!options.center) map.fitBounds(map.region.bounds, { animate: false });
  new ResizeObserver(() => element.clientWidth && map.invalidateSize()).observe(element);
  new Basemap(map).refresh();
  return map;
}

class Basemap {
  #map;
  #canvas = el("canvas", { class: "basemap" });
  #overlay;
  #held = null;
  #fetching = false;

  constructor(map) {
    this.#map = map;
    // An SVG overlay places and scales whatever element it is given.
    this.#overlay = L.svgOverlay(this.#canvas, map.getBounds(), { pane: "tilePane" }).addTo(map);
    map.on("moveend", () => this.refresh());
    new MutationObserver(() => this.#paint()).observe(document.documentElement, { attributeFilter: ["data-theme"] });
  }

  async refresh() {
    this.#paint();
    const [view, zoom] = [this.#map.getBounds(), Math.round(this.#map.getZoom())];
    if (this.#fetching || (this.#held?.zoom === zoom && this.#held.bounds.contains(view.pad(DRAWN_MARGIN)))) return;
    const bounds = view.pad(FETCHED_MARGIN);
    const edges = [bounds.getSouth(), bounds.getWest(), bounds.getNorth(), bounds.getEast()];
    this.#fetching = true;
    const features = await fetchUntilAnswered(`/map/features?bounds=${edges}&zoom=${zoom}`);
    this.#fetching = false;
    if (!this.#held && features.credit) this.#map.attributionControl.addAttribution(worded(features.credit));
    this.#held = { bounds, zoom, features };
    this.refresh();
  }

  #paint() {
    const [map, canvas] = [this.#map, this.#canvas];
    const [view, zoom, margin] = [map.getPixelBounds(), map.getZoom(), map.getSize().multiplyBy(DRAWN_MARGIN).round()];
    const [min, max] = [view.min.subtract(margin), view.max.add(margin)];
    const size = max.subtract(min);
    if (!this.#held || !size.x || !size.y) return;
    const scale = Math.min(window.devicePixelRatio, 2);
    [canvas.width, canvas.height] = [size.x * scale, size.y * scale];
    this.#overlay.setBounds(L.latLngBounds(map.unproject(min), map.unproject(max)));
    const pen = canvas.getContext("2d");
    pen.scale(scale, scale);
    pen.lineCap = pen.lineJoin = "round";
    const style = getComputedStyle(document.documentElement);
    const sheet = {
      pen,
      size,
      zoom,
      turned: ((map.turnedDeg ?? 0) * Math.PI) / 180,
      font: style.getPropertyValue("--font"),
      colour: (name) => style.getPropertyValue(`--map-${name}`),
      project: (point) => map.project(point, zoom).subtract(min),
    };
    paintShapes(sheet, this.#held.features);
    paintLabels(sheet, this.#held.features);
    canvas.dataset.zoom = this.#held.zoom;
  }
}

async function fetchUntilAnswered(url) {
  for (;;) {
    try {
      const response = await fetch(url, { signal: AbortSignal.timeout(30_000) });
      if (response.ok) return await response.json();
    } catch {
      // The server is restarting; the page says so elsewhere.
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

function loadLeafletStyles() {
  const href = "/leaflet/leaflet.css";
  if (document.querySelector(`link[href="${href}"]`)) return null;
  return new Promise((done) => document.head.prepend(el("link", { rel: "stylesheet", href, onload: done })));
}
