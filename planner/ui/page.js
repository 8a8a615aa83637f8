// What Streamlit cannot do from Python. tests/browser/test_keeping_work.py holds each part of it.
(() => {
  if (window.kitPlanner) return;
  window.kitPlanner = true;

  // A table reports an edit 150 ms after its cell is closed.
  const TABLE_DELAY_MS = 300;
  const RETRY_MS = 2000;

  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const idle = () =>
    document.querySelector(
      ".stApp[data-test-script-state=notRunning][data-test-connection-state=CONNECTED]",
    );
  const answers = () => document.querySelector("[data-caught-up]")?.dataset.caughtUp;

  // Ends when the server has every entry and the page shows the result.
  async function catchUp() {
    await pause(TABLE_DELAY_MS);
    const before = answers();
    let askedAt = -Infinity;
    while (!idle() || answers() === before) {
      if (idle() && performance.now() - askedAt > RETRY_MS) {
        document.querySelector(".st-key-catch-up button")?.click();
        askedAt = performance.now();
      }
      await pause(30);
    }
  }

  // A download is built by the run that drew its button, so the click waits for a fresh one.
  const held = new Set();
  async function holdDownload(event) {
    const element = event.target.closest?.(".stElementContainer:has(> .stDownloadButton)");
    if (!element || !event.isTrusted || !event.target.closest("button")) return;
    event.stopPropagation();
    const key = [...element.classList].find((name) => name.startsWith("st-key-"));
    const first = held.size === 0;
    if ([...held].some((each) => each.element === element)) return;
    held.add({ element, key });
    element.ariaBusy = "true";
    if (!first) return;
    await catchUp();
    for (const { element, key } of held) {
      element.ariaBusy = null;
      const namesakes = document.getElementsByClassName(key);
      const now = element.isConnected ? element : namesakes.length === 1 ? namesakes[0] : null;
      now?.querySelector("button").click();
    }
    held.clear();
  }
  window.addEventListener("click", holdDownload, true);
})();
