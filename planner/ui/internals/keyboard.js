// Mends three gaps in Streamlit's handling of the keyboard. The browser tests hold each one.
(() => {
  if (window.kitPlannerKeys) return;
  window.kitPlannerKeys = true;

  const frame = () => new Promise((resume) => requestAnimationFrame(resume));
  const focused = (selector) => document.activeElement?.matches(selector);

  // Puts the focus on something that is no control, from where Tab goes on.
  function rest(place) {
    place.tabIndex = -1;
    place.focus({ preventScroll: true });
  }

  // 1. A table opens and closes a cell's editor some frames after the key that asks for it, and
  // loses the keys in between. They are held back here, and played once the table is ready.
  const TABLE = ".stDataFrame canvas, .stDataFrame canvas *";
  const EDITOR = "#portal :is(input, textarea)";
  // How long to wait, in frames, which stretch on a busy machine. A cell that cannot be edited
  // opens no editor, so that wait is short. An editor closes unless its value is refused.
  const PATIENCE = { [EDITOR]: 45, [TABLE]: 300 };
  const held = [];
  let waiting = false;

  const isText = (key) => key.length === 1;

  // Where the focus will go because of this key, if anywhere.
  function destination({ key, shiftKey }) {
    if (focused(TABLE)) return key === "Enter" || (isText(key) && key !== " ") ? EDITOR : null;
    const closes = key === "Tab" || key === "Escape" || (key === "Enter" && !shiftKey);
    return focused(EDITOR) && closes ? TABLE : null;
  }

  async function arrivesAt(place) {
    let frames = PATIENCE[place];
    // The table has the focus back before its editor is gone and its selection has moved.
    const there = () => focused(place) && (place === EDITOR || !document.querySelector(EDITOR));
    do await frame();
    while (!there() && frames--);
    await frame();
    return there();
  }

  function play(event) {
    const { key, code, keyCode, shiftKey } = event;
    if (focused(EDITOR) && isText(key)) return document.execCommand("insertText", false, key);
    if (focused(EDITOR) && key === "Backspace") return document.execCommand("delete");
    const again = { key, code, keyCode, shiftKey, bubbles: true, cancelable: true };
    document.activeElement.dispatchEvent(new KeyboardEvent("keydown", again));
  }

  // The editor sets a timer for each key. If one is still pending when Tab or Enter comes, the cell
  // is closed unsaved. This ends once all the timers that have been set so far have run.
  const timers = () => new Promise((resume) => setTimeout(() => setTimeout(resume)));
  let keysPending = 0;

  async function playHeld(place) {
    waiting = true;
    for (;;) {
      if (place && !(await arrivesAt(place)) && place === EDITOR) {
        while (held.length && isText(held[0].key)) held.shift();
      }
      if (!held.length) break;
      const event = held.shift();
      if (!isText(event.key)) await timers().then(frame);
      place = destination(event);
      play(event);
      if (!place && !isText(event.key)) await frame();
    }
    waiting = false;
  }

  function holdKey(event) {
    const shortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    if (!event.isTrusted || shortcut || event.isComposing) return;
    const place = destination(event);
    if (waiting || (place === TABLE && keysPending)) {
      event.preventDefault();
      event.stopImmediatePropagation();
      held.push(event);
      if (!waiting) playHeld();
    } else if (place) playHeld(place);
    else if (focused(EDITOR)) {
      keysPending++;
      timers().then(() => keysPending--);
    }
  }
  window.addEventListener("keydown", holdKey, true);

  // 2. A date field saves what was typed only when the focus leaves it, so Enter moves it out.
  window.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Enter" || !target.matches?.(".stDateInput [role=spinbutton]")) return;
    rest(target.closest(".stElementContainer"));
  }, true);

  // 3. A button that its own click disables or replaces takes the focus with it. The focus then
  // goes to the button's place, or to the nearest part of the page that is still there.
  let places = [];
  window.addEventListener("focusin", ({ target }) => {
    if (target === places.find((each) => each.isConnected)) return;
    places = [];
    const button = target.closest?.(".stButton button");
    for (let at = button?.closest(".stElementContainer"); at; at = at.parentElement) places.push(at);
  });
  window.addEventListener("pointerdown", () => (places = []), true);
  function keepFocus() {
    const place = places.find((each) => each.isConnected);
    if (!place || !focused("body, :disabled")) return;
    rest(place);
  }
  const watched = { childList: true, attributeFilter: ["disabled"], subtree: true };
  new MutationObserver(keepFocus).observe(document.body, watched);
})();
