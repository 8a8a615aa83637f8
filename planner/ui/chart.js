// Draws a Plotly figure, and changes it in place when the next one comes.

// A press that moves further than this many pixels turns the view, and is no click.
const STILL = 6;
// How far a 3-D view turns, in radians, for each pixel of a swipe.
const TURN = 0.01;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
// Keys that follow each other faster than this are reported as one move.
const KEY_PAUSE_MS = 200;
// Under this width, in pixels, a figure is drawn with its `narrow` layout.
const NARROW = 420;
const CONFIG = {
  displaylogo: false,
  displayModeBar: matchMedia("(hover: none)").matches ? false : "hover",
  modeBarButtons: [["toImage", "resetScale2d"]],
};
const drawn = new WeakMap();
let loading = null;

function load(address) {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = address;
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      loading = null;
      reject(new Error("The chart could not be drawn. Reload the page."));
    };
    document.head.append(script);
  });
  return loading;
}

// The page's own font and colours, whichever theme it has.
function template(chart) {
  const style = getComputedStyle(chart);
  const [family, paper] = [style.fontFamily, style.getPropertyValue("--st-background-color")];
  const ink = (share) => `rgba(${style.color.match(/\d+/g).slice(0, 3)}, ${share})`;
  const font = { family, color: ink(0.7), size: 12 };
  const axis = { gridcolor: ink(0.1), zerolinecolor: ink(0.1), tickcolor: ink(0.1) };
  // WebGL blends a faint colour wrongly.
  const wall = { gridcolor: "#999", zeroline: false };
  const titled = (standoff) => ({ ...axis, title: { font: { size: 14 }, standoff } });
  return {
    layout: {
      font,
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      legend: { font: { color: ink(1) } },
      hoverlabel: { bgcolor: paper, bordercolor: ink(0.2), font },
      modebar: { bgcolor: "transparent", color: ink(0.4), activecolor: ink(1) },
      xaxis: { ...titled(20), showgrid: false, zeroline: false, automargin: true },
      yaxis: { ...titled(24), automargin: true },
      scene: { xaxis: wall, yaxis: wall, zaxis: wall },
    },
  };
}

function reportClicks(chart, report) {
  const choose = (point) => Number.isInteger(point?.customdata) && report(point.customdata);
  // In 3-D, Plotly reports a click for as long as the button is down, even to turn the view. So
  // the point under the pointer is taken on release. A finger's is known only after its tap.
  let hovered, pressed, tapped;
  chart.on("plotly_click", ({ points: [point] }) => point.fullData.scene || choose(point));
  chart.on("plotly_hover", ({ points: [point] }) => {
    hovered = point.fullData.scene && point;
    if (tapped) choose(hovered);
    tapped = false;
  });
  chart.on("plotly_unhover", () => (hovered = null));
  chart.addEventListener("pointerdown", (event) => ([pressed, tapped] = [event, false]));
  chart.addEventListener("pointerup", ({ x, y, pointerType }) => {
    if (!pressed || Math.hypot(x - pressed.x, y - pressed.y) >= STILL) return;
    if (pointerType === "touch") tapped = true;
    else choose(hovered);
  });
}

// Plotly would take every swipe for a zoom, and the page could not be scrolled. It sees no touch,
// only the mouse events that the browser makes of a tap. A sideways swipe turns a 3-D view.
function leaveSwipesToThePage(chart, Plotly) {
  for (const kind of ["touchstart", "touchmove", "touchend"]) {
    chart.addEventListener(kind, (event) => event.stopPropagation(), { capture: true, passive: true });
  }
  chart.style.touchAction = "pan-y pinch-zoom";
  chart.addEventListener("pointermove", ({ pointerType, movementX }) => {
    const eye = chart.layout.scene?.camera.eye;
    if (pointerType !== "touch" || !eye) return;
    const [cos, sin] = [Math.cos(-movementX * TURN), Math.sin(-movementX * TURN)];
    const turned = { x: cos * eye.x - sin * eye.y, y: sin * eye.x + cos * eye.y, z: eye.z };
    Plotly.relayout(chart, { "scene.camera.eye": turned });
  });
}

// The stop next to `from` in an arrow's direction. A stop is [number, x, y].
function neighbour(stops, [, x, y], [right, up]) {
  const ahead = stops.filter(([, a, b]) => (right ? (a - x) * right : (b - y) * up) > 0);
  // Up and down keep to the nearest column. Left and right go to the next one, at the same height.
  const across = (stop) => Math.abs(stop[1] - x);
  const column = Math.min(...(right ? ahead : stops).map(across));
  const there = ahead.filter((stop) => across(stop) === column);
  return there.sort((one, other) => Math.abs(one[2] - y) - Math.abs(other[2] - y))[0];
}

// The arrow keys walk from stop to stop, and Home goes back to the first of them.
function reportKeys(chart, report) {
  let at, timer;
  for (const kind of ["focus", "pointerdown"]) chart.addEventListener(kind, () => (at = null));
  chart.addEventListener("keydown", (event) => {
    const { stops, start } = chart.walk;
    if (event.key !== "Home" && !ARROWS[event.key]) return;
    event.preventDefault();
    at ??= start;
    const next = event.key === "Home" ? stops[0] : neighbour(stops, at, ARROWS[event.key]);
    if (!next) return;
    at = next;
    clearTimeout(timer);
    timer = setTimeout(() => report(next[0]), KEY_PAUSE_MS);
  });
}

// Lays `changes` over `plain`, at every depth.
function merge(plain, changes) {
  for (const [name, value] of Object.entries(changes)) {
    if (value?.constructor === Object && plain[name]) merge(plain[name], value);
    else plain[name] = value;
  }
}

async function draw(chart, Plotly) {
  const [theme, narrow] = [template(chart), chart.clientWidth < NARROW];
  const wanted = chart.figure + JSON.stringify([theme, narrow]);
  // Drawing the same again would undo the user's zoom.
  if (wanted === drawn.get(chart)) return;
  drawn.set(chart, wanted);
  const figure = JSON.parse(chart.figure);
  if (narrow) merge(figure, figure.layout.meta?.narrow ?? {});
  // A 3-D scene is scaled by its height, so a tall one would lose its sides.
  else if (figure.layout.scene) {
    figure.layout.height = Math.min(figure.layout.height, Math.round(0.85 * chart.clientWidth));
  }
  chart.style.height = `${figure.layout.height}px`;
  await Plotly.react(chart, figure.data, { ...figure.layout, template: theme }, CONFIG);
}

function followWidth(chart, Plotly) {
  let width = chart.clientWidth;
  new ResizeObserver(async (_, observer) => {
    if (!chart.isConnected) {
      observer.disconnect();
      Plotly.purge(chart);
    } else if (chart.clientWidth && chart.clientWidth !== width) {
      width = chart.clientWidth;
      await draw(chart, Plotly);
      Plotly.relayout(chart, { autosize: true });
    }
  }).observe(chart);
}

export default async function ({ data, parentElement, setTriggerValue }) {
  const chart = parentElement.querySelector(".chart");
  chart.style.height ||= `${data.height}px`;
  Object.assign(chart, { figure: data.figure, walk: data.walk });
  const Plotly = await load(data.library);
  if (!chart.isConnected) return;
  const isNew = !drawn.has(chart);
  await draw(chart, Plotly);
  if (!isNew) return;
  followWidth(chart, Plotly);
  leaveSwipesToThePage(chart, Plotly);
  if (!data.walk) return;
  Object.assign(chart, { tabIndex: 0, role: "application", ariaLabel: data.walk.label });
  const report = (number) => setTriggerValue("point", number);
  reportClicks(chart, report);
  reportKeys(chart, report);
}
