// The drawings carry their values as <title>, which suits the SVG files. In the page they show at once.
const tip = document.body.appendChild(document.createElement("div"));
tip.id = "tip";
tip.hidden = true;
document.addEventListener("pointermove", (event) => {
  const mark = event.target.closest?.(".hover");
  tip.hidden = !mark;
  if (!mark) return;
  const title = mark.querySelector("title");
  if (title) {
    mark.dataset.tip = title.textContent;
    title.remove();
  }
  tip.textContent = mark.dataset.tip;
  tip.style.left = Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20) + "px";
  tip.style.top = Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8) + "px";
});

// The plan's controls carry each unit's probability of fire, by configuration and time.
const controls = document.querySelector(".controls");
controls?.addEventListener("input", () => {
  const choice = controls.querySelector("select");
  const slider = controls.querySelector("input");
  const option = choice.selectedOptions[0];
  const shades = choice.dataset.shades.split(" ");
  const time = slider.dataset.times.split(" ")[slider.value];
  const units = document.querySelectorAll("#escalation .unit");
  const fire = option.dataset.fire.split(" ").slice(slider.value * units.length);
  units.forEach((unit, u) => {
    const mark = unit.parentNode;
    const title = mark.querySelector("title");
    const words = (title?.textContent ?? mark.dataset.tip).replace(/\S+$/, fire[u]);
    if (title) title.textContent = words;
    else mark.dataset.tip = words;
    unit.setAttribute("fill", shades[Math.round(fire[u] * (shades.length - 1))]);
    mark.querySelector(".inside")?.setAttribute("fill", fire[u] > 0.6 ? "#fff" : "#222");
  });
  const name = [...option.textContent];
  const short = name.length > 40 ? name.slice(0, 39).join("") + "…" : name.join("");
  controls.querySelector("output").textContent = `${time} min`;
  slider.setAttribute("aria-valuetext", `${time} min`);
  document.querySelector("#escalation .shown").textContent = `Probability of fire at ${time} min with “${short}”`;
});
