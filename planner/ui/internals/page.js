// What Streamlit cannot do from Python. The browser tests hold each part of it.
(() => {
  if (window.kitPlanner) return;
  window.kitPlanner = true;

  // A table reports an edit 150 ms after its cell is closed.
  const TABLE_DELAY_MS = 300;
  const SLOW_CLICK_MS = 600;
  const RETRY_MS = 2000;
  // The page can look idle for this long after a click, until the server says that it is at work.
  const ANSWER_MS = 1000;
  // How long to wait for a server that is plainly at work, and for one that gives no sign.
  const BUSY_PATIENCE_MS = 120000;
  const PATIENCE_MS = 5000;
  // After a key in a field, the click that belongs to the entry is probably still to come.
  const TYPING_MS = 2000;
  // Longer than a hidden tab's timers are put off, and shorter than a session is kept.
  const SLEEP_MS = 90000;

  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const idle = () =>
    document.querySelector(
      ".stApp[data-test-script-state=notRunning][data-test-connection-state=CONNECTED]",
    );
  const busy = () =>
    document.querySelector(
      ".stApp:is([data-test-script-state=running], [data-test-script-state=rerunRequested], " +
        "[data-test-connection-state]:not([data-test-connection-state=CONNECTED]))",
    );
  const answers = () => document.querySelector("[data-caught-up]")?.dataset.caughtUp;

  // A new run would cut short the one that a button has set off, and the click would be lost.
  let pressedAt = -Infinity;
  const BUTTONS = ":is(.stButton, .stFormSubmitButton) button";
  function notePress(event) {
    if (event.isTrusted && event.target.closest?.(BUTTONS)) pressedAt = performance.now();
  }
  window.addEventListener("click", notePress, true);

  // Ends when the server has every entry and the page shows the result, or when there is no hope.
  async function catchUp(delay = TABLE_DELAY_MS) {
    await pause(delay);
    const before = answers();
    const start = performance.now();
    let [askedAt, busyAt] = [-Infinity, start];
    while (!idle() || answers() === before) {
      const now = performance.now();
      if (busy()) busyAt = now;
      if (now - busyAt > PATIENCE_MS || now - start > BUSY_PATIENCE_MS) return;
      if (!busy() && now - askedAt > RETRY_MS && now - pressedAt > ANSWER_MS) {
        document.querySelector(".st-key-catch-up button")?.click();
        askedAt = now;
      }
      await pause(30);
    }
  }

  // The second click of a double click would land on whatever the first has put in its place.
  // It counts only if the first one missed, as it can while a fold is still opening.
  const CONTROLS = "a, button, summary, label, canvas, [role=tab], [role=option]";
  let landed = false;
  function dropSecondClick(event) {
    if (!event.detail) return; // A key or a script.
    if (event.detail === 1) landed = false;
    const button = event.target.closest?.(BUTTONS);
    if (button && landed) event.stopPropagation();
    landed ||= Boolean(event.target.closest?.(CONTROLS));
  }
  window.addEventListener("click", dropSecondClick, true);

  // A table reports an edit late, and again once it is saved. Each report starts a run.
  let tableUsedAt = -Infinity;
  let tableAtWork = null;
  async function tableSettled() {
    let busyAt = -Infinity;
    for (;;) {
      await pause(30);
      const now = performance.now();
      if (busy()) busyAt = now;
      const rests = now - busyAt > TABLE_DELAY_MS && now - tableUsedAt > ANSWER_MS;
      if (rests || now - tableUsedAt > BUSY_PATIENCE_MS) break;
    }
    tableAtWork = null;
  }
  function noteTable(event) {
    const editing = document.querySelector("#portal :is(input, textarea)");
    if (!editing && !event.target.closest?.(".stDataFrame")) return;
    tableUsedAt = performance.now();
    tableAtWork ??= tableSettled();
  }
  for (const kind of ["pointerdown", "pointerup", "keydown", "paste"]) {
    window.addEventListener(kind, noteTable, true);
  }

  // A click waits for a table's runs, which would cut its own short. A download also waits for a
  // fresh run, since it is built by the one that drew its button.
  const held = new Map();
  async function holdButton(event) {
    if (!event.isTrusted || event.cancelBubble) return;
    const download = event.target.closest?.(".stDownloadButton button");
    const button = download ?? (tableAtWork && event.target.closest?.(BUTTONS));
    const element = button?.closest(".stElementContainer");
    if (!element) return;
    event.stopPropagation();
    const first = held.size === 0;
    held.set(element, Boolean(download));
    element.ariaBusy = "true";
    if (!first) return;
    await tableAtWork;
    if ([...held.values()].includes(true)) await catchUp();
    for (const [element, isDownload] of held) {
      element.ariaBusy = null;
      const key = [...element.classList].find((name) => name.startsWith("st-key-"));
      const namesakes = document.getElementsByClassName(key);
      const now = element.isConnected ? element : namesakes.length === 1 ? namesakes[0] : null;
      if (!isDownload) pressedAt = performance.now();
      now?.querySelector("button")?.click();
    }
    held.clear();
  }
  window.addEventListener("click", holdButton, true);

  // An edit that a table has not reported yet would be lost with its page, or would call it back.
  let wanted = null;
  async function holdLink(event) {
    const link = event.target.closest?.("a[data-testid=stSidebarNavLink], .stPageLink a");
    if (!link || !event.isTrusted || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const waiting = wanted !== null;
    if (!waiting && performance.now() - tableUsedAt > SLOW_CLICK_MS) return;
    event.preventDefault();
    event.stopPropagation();
    wanted = link;
    if (waiting) return;
    await catchUp();
    wanted.click();
    wanted = null;
  }
  window.addEventListener("click", holdLink, true);

  // An edit to a job that another tab has changed is refused, so fetch that change before the edit.
  const tabs = new BroadcastChannel("kit-planner");
  let usedElsewhere = false;
  tabs.onmessage = () => (usedElsewhere = true);
  for (const kind of ["pointerup", "keyup", "drop"]) {
    window.addEventListener(kind, () => tabs.postMessage("used"), true);
  }
  for (const kind of ["focus", "pointermove"]) {
    window.addEventListener(kind, () => {
      if (usedElsewhere) catchUp();
      usedElsewhere = false;
    });
  }

  // After a sleep the connection may be dead unnoticed. Better to find out before the first edit.
  let lastTick = Date.now();
  setInterval(() => {
    if (Date.now() - lastTick > SLEEP_MS) catchUp();
    lastTick = Date.now();
  }, 1000);

  // Streamlit adds one entry to the history for a new page and another for its project, so Back
  // would seem to do nothing. Here a click adds at most one, and an edit none.
  let acted = false;
  let clicked = false;
  for (const kind of ["pointerdown", "keydown", "drop", "click"]) {
    const note = (event) => {
      if (!event.isTrusted) return;
      acted = true;
      clicked = kind === "click" && Boolean(event.target.closest?.("a, button, [role=option]"));
    };
    window.addEventListener(kind, note, true);
  }
  const push = history.pushState.bind(history);
  history.pushState = (state, unused, url) => {
    const samePage = new URL(url, location).pathname === location.pathname;
    if (!acted || (samePage && !clicked)) return history.replaceState(state, unused, url);
    acted = false;
    push(state, unused, url);
  };

  // A date field can only show digits. At rest it reads as all other dates do: Mon 4 Jan 2027.
  function wordDates() {
    for (const year of document.querySelectorAll(".stDateInput [data-type=year]")) {
      const field = year.parentElement;
      const [y, m, d] = ["year", "month", "day"].map((name) =>
        Number(field.querySelector(`[data-type=${name}]`)?.textContent),
      );
      const when = new Date(y, m - 1, d);
      const [weekday, month] = when.toDateString().split(" ");
      if (y > 999 && when.getDate() === d) field.dataset.worded = `${weekday} ${d} ${month} ${y}`;
      else delete field.dataset.worded;
    }
  }

  // The page must not change between an entry and the click that saves it.
  let stillFrom = 0;
  const keepStill = (ms) => () => (stillFrom = performance.now() + ms);
  window.addEventListener("input", keepStill(TYPING_MS), true);
  window.addEventListener("pointerdown", keepStill(PATIENCE_MS), true);
  window.addEventListener("pointerup", keepStill(0), true);
  window.addEventListener("pointercancel", keepStill(0), true);

  let refreshing = false;
  async function onChange() {
    wordDates();
    if (refreshing || !document.querySelector("[data-out-of-date]")) return;
    refreshing = true;
    do await pause(TABLE_DELAY_MS);
    while (performance.now() < stillFrom);
    await catchUp(0);
    refreshing = false;
  }
  const watched = { childList: true, characterData: true, subtree: true };
  new MutationObserver(onChange).observe(document.body, watched);
  onChange();
})();
