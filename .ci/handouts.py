"""Opens handouts in Chromium: each step must fit a projector, and a lesson must print on a few pages."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

LESSONS = [
    "first-competition",
    "proposals",
    "shifts",
    "outside-offer",
    "zero-sum",
    "even-cycle",
    "contracts",
    "couples-loop",
    "supervisors",
]
MOST_PAGES = 6
# A frame has exactly the size asked for, where a window would lose some to its own bars.
PROBE = """<script>
const faults = [];
for (const [index, step] of steps.entries()) {
  if (index > 0) document.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
  const boxes = [document.documentElement, ...step.querySelectorAll("article")];
  const spills = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
  if (step.offsetHeight === 0 || boxes.some(spills)) faults.push(step.id);
}
parent.postMessage(JSON.stringify({ size: [innerWidth, innerHeight], steps: steps.length, faults }), "*");
</script>"""
FRAME = """<pre></pre><script>onmessage = (message) => (document.querySelector("pre").textContent = message.data)</script>
<iframe src="probed.html" width="1280" height="720"></iframe>"""


def chromium(folder: Path, *arguments: str) -> str:
    program = shutil.which("chromium") or shutil.which("chromium-browser") or sys.exit("chromium is not on the PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    flags = ["--headless", "--disable-gpu", "--no-first-run", f"--user-data-dir={folder / 'profile'}", *quiet]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    return subprocess.run([program, *flags, *arguments], capture_output=True, text=True, check=True, timeout=120).stdout


def handout(matchstep: str, lesson: str, form: str) -> str:
    return subprocess.run(
        [matchstep, "trace", lesson, "--format", form], capture_output=True, check=True
    ).stdout.decode()


def pages(folder: Path, page: str) -> int:
    (folder / "page.html").write_text(page, encoding="utf-8")
    chromium(folder, f"--print-to-pdf={folder / 'page.pdf'}", (folder / "page.html").as_uri())
    return len(re.findall(rb"/Type /Page\b", (folder / "page.pdf").read_bytes()))


def spilling(folder: Path, page: str) -> list[str]:
    (folder / "probed.html").write_text(page.replace("</body>", PROBE + "</body>"), encoding="utf-8")
    (folder / "frame.html").write_text(FRAME, encoding="utf-8")
    shown = chromium(folder, "--virtual-time-budget=5000", "--dump-dom", (folder / "frame.html").as_uri())
    report = json.loads(shown.split("<pre>")[1].split("</pre>")[0])
    assert report["size"] == [1280, 720] and report["steps"] > 1, report
    return report["faults"]


def main(matchstep: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        faults = [
            f"{lesson} {step}" for lesson in LESSONS for step in spilling(folder, handout(matchstep, lesson, "html"))
        ]
        for form in ["html", "worksheet"]:
            count = pages(folder, handout(matchstep, LESSONS[0], form))
            print(f"{LESSONS[0]} as {form}: {count} pages")
            faults += [] if 2 <= count <= MOST_PAGES else [f"{form} prints on {count} pages"]
    sys.exit(f"these do not fit: {', '.join(faults)}" if faults else 0)


if __name__ == "__main__":
    main(sys.argv[1])
