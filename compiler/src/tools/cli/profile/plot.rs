//! Draws a profile as a log-log plot in SVG.

use std::ops::Range;

use crate::report::harmless;
use crate::tools::growth::{Growth, Quantity, Series};

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 480.0;
/// The area inside the axes. The legend is to its right.
const ACROSS: Range<f64> = 80.0..560.0;
const DOWN: Range<f64> = 50.0..420.0;
const MAX_DECADE_LINES: usize = 12;
const LEGEND_SPACING: f64 = 44.0;

/// A colour, a dash pattern and a dot's radius for each series, so that curves which coincide can all be seen.
const STYLES: [(&str, &str, f64); 5] = [
    ("#0072b2", "none", 6.0),
    ("#009e73", "8 4", 4.0),
    ("#d55e00", "2 4", 2.5),
    ("#cc79a7", "6 2 2 2", 1.5),
    ("#333333", "none", 2.5),
];

struct Plot {
    /// The logarithms of the sizes and of the amounts at the ends of the axes.
    sizes: Range<f64>,
    amounts: Range<f64>,
    elements: Vec<String>,
}

pub fn svg(growth: &Growth, quantity: &Quantity) -> String {
    let series = growth.series(quantity);
    let points = || series.iter().flat_map(|series| &series.points);
    let (sizes, amounts) = (extent(points().map(|point| point.0)), extent(points().map(|point| point.1)));
    let mut plot = Plot { sizes, amounts: amounts.start.floor()..amounts.end.floor() + 1.0, elements: vec![] };
    plot.axes(growth, quantity);
    series.iter().enumerate().for_each(|(index, series)| plot.curve(index, series));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
{}
</svg>
"#,
        plot.elements.join("\n")
    )
}

fn extent(values: impl Iterator<Item = f64>) -> Range<f64> {
    values.fold(f64::MAX..f64::MIN, |range, value| range.start.min(value)..range.end.max(value))
}

fn share(range: &Range<f64>, value: f64) -> f64 {
    (value - range.start) / (range.end - range.start)
}

impl Plot {
    fn x(&self, size: f64) -> f64 {
        ACROSS.start + share(&self.sizes, size) * (ACROSS.end - ACROSS.start)
    }

    fn y(&self, amounts: f64) -> f64 {
        DOWN.end - share(&self.amounts, amounts) * (DOWN.end - DOWN.start)
    }

    fn axes(&mut self, Growth { name, sizes, .. }: &Growth, quantity: &Quantity) {
        let grid = r##"stroke="#dddddd""##;
        for size in sizes {
            let x = self.x((*size as f64).log10());
            self.line(&[(x, DOWN.start), (x, DOWN.end)], grid);
            self.text((x, DOWN.end + 20.0), r#"text-anchor="middle""#, &size.to_string());
        }
        let decades = self.amounts.start as u32..=self.amounts.end as u32;
        for decade in decades.clone().step_by(decades.count().div_ceil(MAX_DECADE_LINES)) {
            let y = self.y(decade.into());
            self.line(&[(ACROSS.start, y), (ACROSS.end, y)], grid);
            let power = format!(r#"10<tspan dy="-6" font-size="10">{decade}</tspan>"#);
            self.text((ACROSS.start - 38.0, y + 4.0), "", &power);
        }
        self.line(&[(ACROSS.start, DOWN.start), (ACROSS.start, DOWN.end), (ACROSS.end, DOWN.end)], r#"stroke="black""#);

        let (centre, middle) = (ACROSS.start.midpoint(ACROSS.end), DOWN.start.midpoint(DOWN.end));
        let title = harmless(name).replace('&', "&amp;").replace('<', "&lt;");
        let title = format!("{title}: certified {} degree {}", quantity.name.trim_end_matches('s'), quantity.degree);
        self.text((centre, 28.0), r#"text-anchor="middle" font-size="16""#, &title);
        self.text((centre, DOWN.end + 46.0), r#"text-anchor="middle""#, "size of each argument (log scale)");
        self.text(
            (-middle, 24.0),
            r#"text-anchor="middle" transform="rotate(-90)""#,
            &format!("{} (log scale)", quantity.name),
        );
    }

    fn curve(&mut self, index: usize, series: &Series) {
        let (colour, dashes, radius) = STYLES[index];
        let stroke = format!(r#"stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#);
        let points: Vec<_> = series.points.iter().map(|&(size, amounts)| (self.x(size), self.y(amounts))).collect();
        self.line(&points, &stroke);

        let (left, y) = (ACROSS.end + 24.0, DOWN.start + 10.0 + LEGEND_SPACING * index as f64);
        self.line(&[(left, y), (left + 40.0, y)], &stroke);
        self.text((left + 50.0, y + 4.0), "", series.name);
        self.text((left + 50.0, y + 20.0), r##"fill="#666666""##, &format!("exponent {:.2}", series.exponent()));

        for (x, y) in points.into_iter().chain([(left + 20.0, y)]) {
            self.elements.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{colour}"/>"#));
        }
    }

    fn line(&mut self, points: &[(f64, f64)], attributes: &str) {
        let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        self.elements.push(format!(r#"<polyline points="{}" fill="none" {attributes}/>"#, points.join(" ")));
    }

    fn text(&mut self, (x, y): (f64, f64), attributes: &str, markup: &str) {
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{markup}</text>"#));
    }
}
