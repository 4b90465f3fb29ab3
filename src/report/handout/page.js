// Without scripts, and on paper, the steps show in order.
const steps = [...document.querySelectorAll("section")];
const slider = document.querySelector("input");
let current = 0;

function show(index) {
  steps[current].classList.remove("current");
  current = Math.max(0, Math.min(steps.length - 1, index));
  steps[current].classList.add("current");
  slider.value = current;
}

slider.max = steps.length - 1;
slider.addEventListener("input", () => show(Number(slider.value)));
document.getElementById("back").addEventListener("click", () => show(current - 1));
document.getElementById("forward").addEventListener("click", () => show(current + 1));
document.addEventListener("keydown", (event) => {
  const target = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: steps.length }[event.key];
  if (target !== undefined && !event.altKey) {
    event.preventDefault();
    show(target);
  }
});
document.body.classList.add("stepping");
document.querySelector("nav").hidden = false;
show(steps.findIndex((step) => "#" + step.id === location.hash));
