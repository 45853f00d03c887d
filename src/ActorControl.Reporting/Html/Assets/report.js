"use strict";

// Moves the network's graphs through time. Without this script they stay at the moment at which they were drawn.
(() => {
  const figure = document.getElementById("network");
  if (!figure) return;

  const EXCEEDED = 1.0005;
  const LARGEST_DISC = 1.3;
  const PLAY_MILLISECONDS = 12000;

  const { times, panels } = JSON.parse(figure.dataset.frames);
  const [controls, slider, button, output] = [".controls", "input", "button", "output"].map(part => figure.querySelector(part));
  const graphs = [...figure.querySelectorAll("svg")];
  let timer = null;

  function showNode(node, share, value) {
    const disc = node.querySelector(".disc");
    const label = node.querySelector(".value");
    disc.setAttribute("r", Number(node.dataset.radius) * Math.min(Math.sqrt(Math.max(share, 0)), LARGEST_DISC));
    disc.classList.toggle("above", share > EXCEEDED);
    disc.classList.toggle("within", share <= EXCEEDED);
    if (label) label.textContent = value;
  }

  function show() {
    const index = slider.valueAsNumber;
    output.textContent = `t = ${times[index]}`;
    slider.setAttribute("aria-valuetext", output.textContent);
    graphs.forEach((graph, panel) => {
      const frame = panels[panel][Math.min(index, panels[panel].length - 1)];
      const values = frame.values.split(" ");
      graph.querySelector(".moment").textContent = frame.moment;
      graph.querySelectorAll(".node").forEach((node, k) => showNode(node, frame.shares[k], values[k]));
    });
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  }

  function play() {
    if (slider.value === slider.max || slider.value === slider.defaultValue) slider.value = 0;
    button.textContent = "Pause";
    timer = setInterval(() => {
      slider.stepUp();
      show();
      if (slider.value === slider.max) pause();
    }, Math.min(250, PLAY_MILLISECONDS / times.length));
    show();
  }

  slider.addEventListener("input", () => { pause(); show(); });
  button.addEventListener("click", () => (timer === null ? play() : pause()));
  controls.hidden = false;
  show();
})();
