"use strict";
// Shows what Python worked out. A track is [steps, values], a pane is its tracks' markup in a row, and markup is an
// entry of the pool. The page is drawn from `view` alone, so going back restores it.
(function () {
  const byId = (id) => document.getElementById(id);
  const all = (selector) => Array.from(document.querySelectorAll(selector));
  const within = (index, highest) => Math.min(Math.max(index, 0), highest);
  const run = JSON.parse(byId("run").textContent);
  const steps = run.log.map((line) => line[0]);
  const last = steps.length - 1;
  const tabs = all("[data-tab]");
  const SPEEDS = [0.5, 1, 2, 4, 8, 16, 64];
  const FRAMES_A_SECOND = 16;
  const LOG_LINES = 200;
  const SWIPE_PIXELS = 50;

  const view = { index: 0, tab: null, row: null, side: "working", speed: SPEEDS.indexOf(2), player: null };
  const timers = {};
  const shown = {};

  function later(name, milliseconds, action) {
    clearTimeout(timers[name]);
    timers[name] = setTimeout(action, milliseconds);
  }

  // The index of the last of `sorted` that is at most `value`, or -1.
  function floorIndex(sorted, value) {
    let low = -1, high = sorted.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (sorted[middle] <= value) low = middle; else high = middle;
    }
    return low;
  }

  const now = (track) => track[1][floorIndex(track[0], steps[view.index])];
  const rows = () => all("#pane tbody tr, #pane tfoot tr");

  function markup(number) {
    const entry = run.pool[number || 0];
    return typeof entry === "string" ? entry : entry.map(markup).join("");
  }

  function fill(id, html) {
    if (shown[id] !== html) byId(id).innerHTML = shown[id] = html;
  }

  function light(elements, chosen) {
    elements.forEach((each) => each.removeAttribute("aria-current"));
    if (chosen) chosen.setAttribute("aria-current", "true");
  }

  // Unlike scrollIntoView, this never moves the page or a table's columns.
  function reveal(element, box, margin) {
    if (!element) return;
    const inner = element.getBoundingClientRect(), outer = box.getBoundingClientRect();
    const room = Math.max(Math.min(margin * inner.height, (outer.height - inner.height) / 2), 0);
    box.scrollTop += Math.min(inner.top - room - outer.top, 0) + Math.max(inner.bottom + room - outer.bottom, 0);
  }

  function drawTabs(tab) {
    tabs.forEach((each) => each.setAttribute("aria-selected", each.dataset.tab === tab));
    all("#sides button").forEach((each) => each.setAttribute("aria-selected", each.dataset.side === view.side));
    document.body.dataset.side = view.side;
    const strip = byId("tabs"), chosen = strip.querySelector("[aria-selected=true]");
    strip.scrollLeft = chosen.offsetLeft - (strip.clientWidth - chosen.offsetWidth) / 2;
  }

  // Gives the row that is pointed at, if any.
  function drawPane(name, ownRow) {
    const pane = byId("pane"), scroller = () => pane.querySelector(".scroll") || pane;
    const kept = pane.dataset.name === name ? [scroller().scrollLeft, scroller().scrollTop] : [0, 0];
    pane.dataset.name = name;
    fill("pane", run.panes[name].map((track) => markup(now(track))).join(""));
    scroller().scrollLeft = kept[0];
    scroller().scrollTop = kept[1];
    const row = rows()[view.row === null ? ownRow : view.row];
    light(rows(), row);
    reveal(row, scroller(), view.row === null ? 2 : 1.2);
    return row;
  }

  function drawWorking(row) {
    const line = run.log[view.index], isOfRow = view.row !== null;
    fill("subject", "Working: " + (isOfRow ? `row ${row.cells[0].innerHTML}` : `${markup(line[1])} ${markup(line[2])}`));
    fill("working", markup(isOfRow ? row.dataset.working : line[3]) || "<p>This row is not worked yet.</p>");
    byId("working").scrollTop = 0;
    const step = isOfRow ? Number(row.dataset.step) : 0;
    byId("open-row").hidden = !(step >= steps[0]) || step === line[0];
    byId("open-row").textContent = step ? "Go to step " + step : "";
  }

  function drawLog() {
    const lines = run.log.slice(Math.max(view.index + 1 - LOG_LINES, 0), view.index + 1).map(([step, type, words]) => {
      const gap = run.leftOut[step] ? `<li class="gap">${run.leftOut[step]}` : "";
      return `${gap}<li data-step="${step}"><span class="number">${step}</span> ${markup(type)} ${markup(words)}`;
    });
    fill("log", lines.join(""));
    byId("log").lastElementChild.setAttribute("aria-current", "true");
    byId("log").scrollTop = byId("log").scrollHeight;
  }

  function drawControls() {
    fill("status", markup(now(run.position.status)));
    byId("step").value = steps[view.index];
    byId("slider").value = view.index;
    byId("slider").setAttribute("aria-valuetext", "step " + steps[view.index]);
    byId("speed").textContent = SPEEDS[view.speed] + "/s";
    byId("play").dataset.playing = view.player !== null;
    all("[data-back]").forEach((each) => each.setAttribute("aria-disabled", view.index === 0));
    all("[data-on]").forEach((each) => each.setAttribute("aria-disabled", view.index === last));
  }

  function draw() {
    const ownTab = now(run.position.tab), tab = view.tab || ownTab;
    drawControls();
    drawTabs(tab);
    drawWorking(tab === ownTab ? drawPane(now(run.position.pane), now(run.position.row)) : drawPane(tab, null));
    const statements = all("#algorithm li"), statement = statements[now(run.position.statement)];
    light(statements, statement);
    reveal(statement, byId("algorithm"), 1);
    drawLog();
  }

  // Browsers refuse many changes of address in a short time, so it is tried again.
  function writeAddress() {
    const hash = "#step=" + steps[view.index] + (view.tab ? "&tab=" + view.tab : "");
    if (location.hash === hash || view.player !== null) return;
    later("address", 1000, writeAddress);
    try {
      history.replaceState(null, "", hash);
    } catch (refusal) {
      if (refusal.name !== "SecurityError") throw refusal;
    }
  }

  function change(changes) {
    Object.assign(view, changes);
    draw();
    writeAddress();
  }

  function tell(message) {
    byId("notice").textContent = message;
    byId("notice").hidden = !message;
    later("notice", 8000, () => { byId("notice").hidden = true; });
  }

  // A picture is worth watching across phases, but a phase's table gives way to the next.
  function go(index) {
    const givesWay = tabs.some((each) => each.dataset.tab === view.tab && "phase" in each.dataset);
    tell("");
    change({ index: within(index, last), row: null, tab: givesWay ? null : view.tab });
  }

  function goToStep(asked) {
    const digits = String(asked).replace(/[ ,]/g, ""), step = /^\d+$/.test(digits) ? Number(digits) : null;
    go(step === null ? view.index : floorIndex(steps, step));
    if (step === steps[view.index]) return;
    const isLeftOut = step !== null && step > steps[0] && step < steps[last];
    const why = isLeftOut ? `Step ${step} is among the discards left out` : `This page has steps ${steps[0]} to ${steps[last]}`;
    tell(`${why}. Showing step ${steps[view.index]}.`);
  }

  function readAddress() {
    const asked = new URLSearchParams(location.hash.slice(1));
    view.tab = null;
    goToStep(asked.has("step") ? asked.get("step") : steps[0]);
    if (tabs.some((each) => each.dataset.tab === asked.get("tab"))) change({ tab: asked.get("tab") });
  }

  function move(unit, by) {
    const stops = run.stops[unit], step = steps[view.index];
    const stop = stops[by > 0 ? floorIndex(stops, step) + 1 : floorIndex(stops, step - 1)];
    go(stop ? floorIndex(steps, stop) : by > 0 ? last : 0);
  }

  function setPlaying(isOn, speed) {
    clearInterval(view.player);
    const stride = Math.ceil(SPEEDS[speed] / FRAMES_A_SECOND);
    const playOn = () => {
      go(view.index + stride);
      if (view.index === last) setPlaying(false, speed);
    };
    byId("working").setAttribute("aria-live", isOn ? "off" : "polite");
    change({ speed: speed, player: isOn ? setInterval(playOn, 1000 * stride / SPEEDS[speed]) : null });
  }

  function setSpeed(speed) {
    setPlaying(view.player !== null, within(speed, SPEEDS.length - 1));
  }

  function focusRow(by) {
    const count = rows().length, at = rows().findIndex((row) => row.hasAttribute("aria-current"));
    if (count) change({ row: within(at < 0 && by < 0 ? count : at + by, count - 1), side: "working" });
    else byId("pane").scrollTop += by * byId("pane").clientHeight * 0.8;
  }

  const actions = {
    next: () => go(view.index + 1),
    back: () => go(view.index - 1),
    nextRow: () => move("row", 1),
    previousRow: () => move("row", -1),
    nextPhase: () => move("phase", 1),
    previousPhase: () => move("phase", -1),
    nextGeneration: () => move("generation", 1),
    previousGeneration: () => move("generation", -1),
    first: () => go(0),
    last: () => go(last),
    ask: () => byId("step").focus(),
    play() {
      if (view.player === null && view.index === last) go(0);
      setPlaying(view.player === null, view.speed);
    },
    faster: () => setSpeed(view.speed + 1),
    slower: () => setSpeed(view.speed - 1),
    nextSpeed: () => setSpeed((view.speed + 1) % SPEEDS.length),
    follow: () => change({ tab: null, row: null }),
    rowBelow: () => focusRow(1),
    rowAbove: () => focusRow(-1),
    openRow: () => byId("open-row").hidden || goToStep(rows()[view.row].dataset.step),
    theme() {
      const root = document.documentElement;
      root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
    },
    help() {
      byId("help").hidden = !byId("help").hidden;
      if (!byId("help").hidden) byId("help").firstElementChild.focus();
    },
  };
  const KEYS = {
    ArrowRight: "next", ArrowLeft: "back", ArrowDown: "nextRow", ArrowUp: "previousRow",
    PageDown: "nextPhase", ".": "nextPhase", PageUp: "previousPhase", ",": "previousPhase",
    "]": "nextGeneration", "[": "previousGeneration", Home: "first", End: "last", g: "ask",
    " ": "play", "+": "faster", "=": "faster", "-": "slower",
    Escape: "follow", j: "rowBelow", k: "rowAbove", Enter: "openRow", t: "theme", "?": "help",
  };

  function actionOf(event) {
    const key = event.key, tab = /^\d$/.test(key) && tabs[(Number(key) + 9) % 10];
    // Some keyboards need AltGr, which is Ctrl with Alt, or Option to type a bracket.
    if (event.metaKey || (event.ctrlKey && !event.altKey) || (event.altKey && !/^[[\]]$/.test(key))) return null;
    if (!byId("help").hidden) return key === "Escape" || key === "?" ? actions.help : null;
    if (event.target === byId("step")) return key === "Enter" || key === "Escape" ? () => leaveStepBox(key === "Enter") : null;
    if (event.target.tagName === "BUTTON" && (key === "Enter" || key === " ")) return null;
    return tab ? () => change({ tab: tab.dataset.tab, row: null }) : actions[KEYS[key]];
  }

  function leaveStepBox(isAccepted) {
    if (!isAccepted) drawControls();
    byId("step").blur();
  }

  document.addEventListener("keydown", (event) => {
    const action = actionOf(event);
    if (action) {
      event.preventDefault();
      action();
    }
  });

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button"), line = event.target.closest("#log [data-step]");
    const row = rows().indexOf(event.target.closest("tr"));
    if (button && event.detail) button.blur(); // or Space would press it again instead of playing
    if (button && button.dataset.do) actions[button.dataset.do]();
    else if (button && button.dataset.tab) change({ tab: button.dataset.tab, row: null });
    else if (button) change({ side: button.dataset.side });
    else if (line) goToStep(line.dataset.step);
    else if (row >= 0) change({ row: row === view.row ? null : row, side: "working" });
    else if (event.target === byId("help")) actions.help();
  });

  // A finger that starts on something that scrolls sideways, or on a magnified page, is scrolling.
  function scrollsSideways(element) {
    const scrolls = element.scrollWidth > element.clientWidth + 1 && getComputedStyle(element).overflowX === "auto";
    return scrolls || (element.parentElement !== null && scrollsSideways(element.parentElement));
  }

  let touched = null;
  document.querySelector("main").addEventListener("touchstart", (event) => {
    const isMagnified = window.visualViewport && window.visualViewport.scale > 1.05;
    touched = event.touches.length > 1 || isMagnified || scrollsSideways(event.target) ? null : event.touches[0];
    touched = touched && { x: touched.clientX, y: touched.clientY };
  }, { passive: true });
  document.querySelector("main").addEventListener("touchend", (event) => {
    if (!touched) return;
    const across = event.changedTouches[0].clientX - touched.x, down = event.changedTouches[0].clientY - touched.y;
    touched = null;
    if (Math.abs(across) > Math.max(SWIPE_PIXELS, 2 * Math.abs(down))) go(view.index - Math.sign(across));
  });

  byId("slider").max = last;
  byId("slider").addEventListener("input", (event) => go(Number(event.target.value)));
  byId("step").style.width = String(steps[last]).length + 2 + "ch";
  byId("step").addEventListener("focus", (event) => {
    setPlaying(false, view.speed);
    event.target.select();
  });
  byId("step").addEventListener("change", (event) => goToStep(event.target.value));
  window.addEventListener("hashchange", readAddress);
  window.addEventListener("resize", () => document.activeElement === byId("step") || draw());
  document.documentElement.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  readAddress();
})();
