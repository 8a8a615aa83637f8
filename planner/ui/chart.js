// Draws a Plotly figure, and changes it in place when the next one comes.

// A press that moves further than this many pixels turns the view, and is no click.
const STILL = 4;
const CONFIG = { displaylogo: false, modeBarButtons: [["toImage", "resetScale2d"]] };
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
  // In 3-D, Plotly reports a click for as long as the button is down, even to turn the view.
  let hovered, pressed;
  chart.on("plotly_click", ({ points: [point] }) => point.fullData.scene || choose(point));
  chart.on("plotly_hover", ({ points: [point] }) => (hovered = point.fullData.scene && point));
  chart.on("plotly_unhover", () => (hovered = null));
  chart.addEventListener("pointerdown", (event) => (pressed = event));
  chart.addEventListener("pointerup", ({ x, y }) => {
    if (pressed && Math.hypot(x - pressed.x, y - pressed.y) < STILL) choose(hovered);
  });
}

function followWidth(chart, Plotly) {
  let width = chart.clientWidth;
  new ResizeObserver((_, observer) => {
    if (!chart.isConnected) {
      observer.disconnect();
      Plotly.purge(chart);
    } else if (chart.clientWidth && chart.clientWidth !== width) {
      width = chart.clientWidth;
      Plotly.relayout(chart, { autosize: true });
    }
  }).observe(chart);
}

export default async function ({ data, parentElement, setTriggerValue }) {
  const chart = parentElement.querySelector(".chart");
  chart.style.height = `${data.height}px`;
  const Plotly = await load(data.library);
  if (!chart.isConnected) return;
  const theme = template(chart);
  const [before, now] = [drawn.get(chart), data.figure + JSON.stringify(theme)];
  // Drawing the same again would undo the user's zoom.
  if (now === before) return;
  drawn.set(chart, now);
  const figure = JSON.parse(data.figure);
  await Plotly.react(chart, figure.data, { ...figure.layout, template: theme }, CONFIG);
  if (before) return;
  followWidth(chart, Plotly);
  if (data.clickable) reportClicks(chart, (number) => setTriggerValue("point", number));
}
