//! What a figure is drawn on: lines, text, signs and a legend. Lengths are in pixels.

use crate::text::{escaped, printable, width};
use crate::view::{HEADS, Point, Tone};

pub const FONT: f64 = 15.0;
pub const LINE: f64 = 22.0;
/// The width allowed for a letter. It is that of the wider sans-serif fonts, so that text never overlaps.
const LETTER: f64 = 8.6;
pub const MARGIN: f64 = 12.0;
const TITLE: f64 = 36.0;

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pen {
    Thin,
    Dashed,
    Usual,
    Thick,
}

pub struct Paper {
    pub width: f64,
    /// How far down it has been used.
    pub height: f64,
    content: String,
}

pub fn length(text: &str) -> f64 {
    width(text) as f64 * LETTER
}

/// `text` in lines that are at most this long.
pub fn wrapped(text: &str, room: f64) -> Vec<String> {
    let options = textwrap::Options::new(((room / LETTER).round() as usize).max(8))
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(text, options).into_iter().map(Into::into).collect()
}

/// Dark enough for text on white.
pub fn colour(tone: Tone) -> &'static str {
    match tone {
        Tone::Faint | Tone::Struck => "#667",
        Tone::Plain | Tone::Strong => "#111",
        Tone::First => "#067a86",
        Tone::Second => "#2455c3",
        Tone::Good => "#19722d",
        Tone::Bad => "#c0261c",
        Tone::Changed => "#9620a0",
    }
}

/// How strongly the sign of a shade or of a bar's part is filled, so that they differ in grey too.
fn opacity(sign: char) -> Option<f64> {
    [('█', 1.0), ('▓', 0.55), (':', 0.3), ('░', 0.22), ('·', 0.14)]
        .into_iter()
        .find(|fill| fill.0 == sign)
        .map(|fill| fill.1)
}

fn path(points: impl IntoIterator<Item = Point>) -> String {
    let (mut points, mut kept) = (points.into_iter().peekable(), Vec::<Point>::new());
    while let Some(point) = points.next() {
        // A long run has thousands of points, most within two pixels of the one before.
        let is_near = kept.last().is_some_and(|last| (point[0] - last[0]).hypot(point[1] - last[1]) < 2.0);
        kept.extend((!is_near || kept.len() < 8 || points.peek().is_none()).then_some(point));
    }
    let steps = Vec::from_iter(kept.into_iter().map(|[x, y]| format!("{x:.1} {y:.1}").replace(".0", "")));
    format!("M{}", steps.join("L"))
}

/// The attributes of text in this tone.
fn style(tone: Tone) -> String {
    let look = match tone {
        Tone::Strong | Tone::Changed => " font-weight=\"bold\"",
        Tone::Struck => " text-decoration=\"line-through\"",
        _ => "",
    };
    if tone == Tone::Plain { String::new() } else { format!(" fill=\"{}\"{look}", colour(tone)) }
}

impl Paper {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, content: String::new() }
    }

    /// One line of runs of text, centred on this height.
    pub fn spans(&mut self, [x, y]: Point, anchor: Anchor, spans: &[(String, Tone)]) {
        let anchor = ["", " text-anchor=\"middle\"", " text-anchor=\"end\""][anchor as usize];
        let safe = |text: &str| escaped(&printable(text));
        let (style, text) = match spans {
            _ if spans.iter().all(|span| span.0.is_empty()) => return,
            [(text, tone)] => (style(*tone), safe(text)),
            _ => (
                String::new(),
                spans.iter().map(|(text, tone)| format!("<tspan{}>{}</tspan>", style(*tone), safe(text))).collect(),
            ),
        };
        self.content += &format!("<text x=\"{x:.0}\" y=\"{:.0}\"{anchor}{style}>{text}</text>", y + FONT / 3.0);
    }

    pub fn text(&mut self, at: Point, anchor: Anchor, tone: Tone, text: &str) {
        self.spans(at, anchor, &[(text.into(), tone)]);
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, tone: Tone, pen: Pen) {
        let pen = ["1\"", "1.2\" stroke-dasharray=\"5 4\"", "2.2\"", "4.5\""][pen as usize];
        self.content +=
            &format!("<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{pen}/>", path(points), colour(tone));
    }

    /// The union of these polygons, filled as strongly as `sign` is in a terminal.
    pub fn fill(&mut self, polygons: impl IntoIterator<Item = Vec<Point>>, sign: char, tone: Tone) {
        let outline = |mut polygon: Vec<Point>| {
            // Overlapping polygons that wind opposite ways would leave a hole.
            let turns = polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(a, b)| a[0] * b[1] - a[1] * b[0]);
            if turns.sum::<f64>() < 0.0 {
                polygon.reverse();
            }
            path(polygon) + "Z"
        };
        let (outlines, opacity) = (String::from_iter(polygons.into_iter().map(outline)), opacity(sign).unwrap_or(1.0));
        if !outlines.is_empty() {
            self.content += &format!("<path d=\"{outlines}\" fill=\"{}\" opacity=\"{opacity}\"/>", colour(tone));
        }
    }

    pub fn rectangle(&mut self, [left, top]: Point, [right, bottom]: Point, sign: char, tone: Tone) {
        self.fill([vec![[left, top], [right, top], [right, bottom], [left, bottom]]], sign, tone);
    }

    /// The head of an arrow, with its tip at `to`.
    pub fn head(&mut self, from: Point, to: Point, tone: Tone) {
        let distance = (to[0] - from[0]).hypot(to[1] - from[1]);
        if distance > 0.5 {
            let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) / distance);
            let corner = |side: f64| [to[0] - 12.0 * dx + side * dy, to[1] - 12.0 * dy - side * dx];
            self.fill([vec![to, corner(5.0), corner(-5.0)]], '█', tone);
        }
    }

    pub fn sign(&mut self, [x, y]: Point, sign: char, tone: Tone) {
        // A regular polygon with a corner at the top, turned by a share of a side. A star's corners alternate.
        let polygon = |corners: usize, turn: f64, radii: [f64; 2]| {
            let angle = move |corner: usize| (corner as f64 + turn) * std::f64::consts::TAU / corners as f64;
            Vec::from_iter((0..corners).map(|corner| {
                [x + radii[corner % 2] * angle(corner).sin(), y - radii[corner % 2] * angle(corner).cos()]
            }))
        };
        let shape = match sign {
            '●' | '○' => {
                let (edge, inside) = (colour(tone), if sign == '●' { colour(tone) } else { "#fff" });
                self.content += &format!(
                    "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"5.5\" fill=\"{inside}\" stroke=\"{edge}\" stroke-width=\"1.5\"/>"
                );
                return;
            }
            '+' | '×' => {
                let ends = polygon(4, if sign == '+' { 0.0 } else { 0.5 }, [6.5; 2]);
                return (0..2).for_each(|end| self.line([ends[end], ends[end + 2]], tone, Pen::Usual));
            }
            _ if let Some(eighths) = HEADS.iter().position(|&head| head == sign) => {
                let (up, across) = (eighths as f64 * std::f64::consts::FRAC_PI_4).sin_cos();
                let [tail, tip] = [-9.0, 9.0].map(|reach| [x + reach * across, y - reach * up]);
                self.line([tail, [x, y]], tone, Pen::Usual);
                return self.head(tail, tip, tone);
            }
            '▲' => polygon(3, 0.0, [8.5; 2]),
            '▼' => polygon(3, 0.5, [8.5; 2]),
            '◆' => polygon(4, 0.0, [8.0; 2]),
            '■' => polygon(4, 0.5, [8.0; 2]),
            '▪' => polygon(4, 0.5, [4.5; 2]),
            '★' => polygon(10, 0.0, [10.0, 4.2]),
            '▶' => polygon(3, 0.75, [6.5; 2]),
            _ => return self.text([x, y], Anchor::Middle, tone, &sign.to_string()),
        };
        self.fill([shape], '█', tone);
    }

    /// A sign on a line, which it interrupts.
    pub fn badge(&mut self, [x, y]: Point, sign: char, tone: Tone) {
        self.content += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"10\" fill=\"#fff\"/>");
        self.sign([x, y], sign, tone);
    }

    /// Under what has been drawn, flowed into lines.
    pub fn legend(&mut self, entries: Vec<(char, Tone, &str)>) {
        let mut x = f64::INFINITY;
        for (sign, tone, words) in entries {
            let needed = 28.0 + length(words);
            if x + needed > self.width - MARGIN {
                (x, self.height) = (MARGIN, self.height + LINE);
                self.width = self.width.max(needed + 2.0 * MARGIN);
            }
            let y = self.height - LINE / 2.0;
            match sign {
                '─' | '━' | '=' | '┄' => {
                    let pens = [('─', Pen::Thin), ('=', Pen::Thick), ('┄', Pen::Dashed)];
                    let pen = pens.into_iter().find(|pen| pen.0 == sign).map_or(Pen::Usual, |pen| pen.1);
                    self.line([[x, y], [x + 18.0, y]], tone, pen);
                }
                '┊' => self.line([[x + 9.0, y - 8.0], [x + 9.0, y + 8.0]], tone, Pen::Dashed),
                _ if opacity(sign).is_some() => self.rectangle([x + 1.0, y - 7.0], [x + 17.0, y + 7.0], sign, tone),
                _ => self.sign([x + 9.0, y], sign, tone),
            }
            self.text([x + 24.0, y], Anchor::Start, Tone::Plain, words);
            x += needed + 4.0;
        }
    }

    /// Under what has been drawn.
    pub fn paragraph(&mut self, text: &str, tone: Tone) {
        self.width = self.width.max(length(text).min(340.0) + 2.0 * MARGIN);
        for line in wrapped(text, self.width - 2.0 * MARGIN) {
            self.height += LINE;
            self.text([MARGIN, self.height - LINE / 2.0], Anchor::Start, tone, &line);
        }
    }

    pub fn finished(mut self, title: &str, namespace: &str) -> String {
        self.text([MARGIN, -TITLE / 2.0], Anchor::Start, Tone::Strong, title);
        let (width, height) =
            (self.width.max(1.1 * length(title) + 2.0 * MARGIN).ceil(), (self.height + TITLE + MARGIN / 2.0).ceil());
        format!(
            "<svg{namespace} width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
             font-family=\"Helvetica,Arial,sans-serif\" font-size=\"{FONT}\" fill=\"#111\" stroke-linejoin=\"round\" xml:space=\"preserve\">\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/><g transform=\"translate(0 {TITLE})\">{}</g></svg>\n",
            self.content
        )
    }
}
