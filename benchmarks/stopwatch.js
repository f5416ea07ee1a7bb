// Runs in the page. Notes when the user last acted, and when each new picture reached the screen.
window.stopwatch = { acted: 0, pictures: [] };
for (const kind of ["keydown", "mousemove"]) {
  addEventListener(kind, (event) => (stopwatch.acted = event.timeStamp), true);
}

// Chromium tells when the frame with a marked image or text was put on the screen. It does not
// time SVG, so a dot goes in beside each one, before the frame is drawn.
new MutationObserver((changes) => {
  for (const node of changes.flatMap((change) => [...change.addedNodes])) {
    if (!node.closest?.(".jp-OutputArea")) continue;
    const marked = node.matches("img") ? [node] : [...node.querySelectorAll("img")];
    if (node.matches(".epikit-picture svg")) {
      const dot = Object.assign(document.createElement("div"), { textContent: "." });
      dot.style = "position: absolute; top: 0";
      node.closest(".widget-html").append(dot); // where the next picture will not replace it
      setTimeout(() => dot.remove(), 300);
      marked.push(dot);
    }
    for (const element of marked) element.setAttribute("elementtiming", "picture");
  }
}).observe(document.body, { childList: true, subtree: true });

new PerformanceObserver((list) => {
  for (const { renderTime } of list.getEntries()) {
    if (!stopwatch.pictures.includes(renderTime)) stopwatch.pictures.push(renderTime);
  }
}).observe({ type: "element" });

// Move the mouse 60 times a second, and give the seconds taken. Playwright's own mouse waits for
// each frame to be drawn, which would slow the drag to the pace of the pictures.
stopwatch.drag = async ([places, clientY]) => {
  const start = performance.now();
  for (const [step, clientX] of places.entries()) {
    const wait = start + (step * 1000) / 60 - performance.now();
    await new Promise((resolve) => setTimeout(resolve, wait));
    const options = { clientX, clientY, buttons: 1, bubbles: true };
    document.body.dispatchEvent(new MouseEvent("mousemove", options));
  }
  return (performance.now() - start) / 1000;
};
