"""Record the main gesture for the README: `python -m tests.pictures.recording`.

Each frame is a screenshot taken once the page has answered, so the recording says nothing about speed.
"""

import io

from PIL import Image, ImageDraw

from tests.browser.graphs import centre, chart, handle, let_go, year_point
from tests.browser.workbench import open_workbench, settled
from tests.pictures.stage import PICTURES, report, signed_in

PICTURE = PICTURES / "gesture.gif"
MOST_BYTES = 600_000
# Milliseconds for which a frame is shown.
MOVING = 50
DRAGGING = 110
READING = 1400
# A screenshot has no pointer, so one is drawn. Its tip is at (0, 0).
ARROW = [(0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14)]


class Recording:
    def __init__(self, page, area, pointer):
        self.page = page
        self.area = area
        self.pointer = pointer
        self.frames = []
        self.durations = []

    def frame(self, duration, pressed=False):
        settled(self.page)
        picture = Image.open(io.BytesIO(self.page.screenshot(clip=self.area))).convert("RGB")
        x = self.pointer[0] - self.area["x"]
        y = self.pointer[1] - self.area["y"]
        pen = ImageDraw.Draw(picture)
        if pressed:
            pen.circle((x, y), 15, outline="#1c2430", width=2)
        pen.polygon([(x + right, y + down) for right, down in ARROW], fill="#1c2430", outline="white")
        self.frames.append(picture)
        self.durations.append(duration)

    def glide(self, to, steps, pressed=False):
        start = self.pointer
        for step in range(1, steps + 1):
            self.pointer = [a + (b - a) * step / steps for a, b in zip(start, to, strict=True)]
            self.page.mouse.move(*self.pointer)
            self.frame(DRAGGING if pressed else MOVING, pressed)

    def save(self, path):
        """With one palette and no dithering, a frame need hold only the pixels that changed."""
        width, height = self.frames[0].size
        tops = range(0, height * len(self.frames), height)
        strip = Image.new("RGB", (width, tops.stop))
        for top, frame in zip(tops, self.frames, strict=True):
            strip.paste(frame, (0, top))
        strip = strip.quantize(255, dither=Image.Dither.NONE)
        first, *rest = (strip.crop((0, top, width, top + height)) for top in tops)
        first.save(path, save_all=True, append_images=rest, duration=self.durations, loop=0, optimize=True)


def record(page):
    plot = chart(page, "loss_ratios").bounding_box()
    top = page.locator(".filing-bar").bounding_box()["y"]
    area = {"x": 0, "y": top, "width": page.viewport_size["width"], "height": plot["y"] + plot["height"] + 84 - top}
    recording = Recording(page, area, (plot["x"] + plot["width"] / 2, plot["y"] + 50))
    recording.frame(READING)

    x, y = centre(handle(page, "Indemnity loss ratio: end of the projection"))
    recording.glide((x, y), 8)
    recording.frame(READING // 2)
    page.mouse.down()
    recording.glide((x, y - 20), 5, pressed=True)
    recording.frame(READING // 2, pressed=True)
    recording.glide((x, y + 16), 9, pressed=True)
    let_go(page)
    recording.frame(READING)

    # Indemnity's trend is typed by now, so it is medical's fit that moves Page 1.
    recording.glide(centre(year_point(page, "Medical loss ratio", 2002)), 8)
    recording.frame(READING // 2)
    page.mouse.down()
    recording.frame(DRAGGING * 2, pressed=True)
    page.mouse.up()
    recording.frame(READING // 2)
    recording.glide((recording.pointer[0] + 30, recording.pointer[1] + 4), 3)
    recording.frame(READING * 2)
    return recording


def main():
    with signed_in() as (page, account):
        open_workbench(page, account.create_filing("f-class-2008"))
        recording = record(page)
    recording.save(PICTURE)
    report(PICTURE, MOST_BYTES)


if __name__ == "__main__":
    main()
