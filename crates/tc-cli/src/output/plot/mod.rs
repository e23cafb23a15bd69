//! Draws a series of counts on a log scale, as SVG.
//!
//! A count can be far beyond any float, so the axis is linear in the counts' logarithms. Zero has none, and
//! gets a row of its own at the bottom. A negative count is drawn by its size, in another colour.

mod error;
mod gallery;

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use thincount::work::{Caption, Rows, Schema};

pub use self::error::PlotError;
use super::printable;

const SIZE: (u32, u32) = (800, 500);
const FONT: &str = "sans-serif";
const POSITIVE: RGBColor = RGBColor(0, 114, 178);
const NEGATIVE: RGBColor = RGBColor(213, 94, 0);
const ZERO: RGBColor = RGBColor(120, 120, 120);
/// The most steps on the axis of counts, and the most counts that have their values written beside them.
const STEPS: i32 = 10;
const LABELLED: usize = 16;
/// About the characters that fit across the picture.
const ACROSS: usize = 84;

pub(crate) struct Plot {
    path: PathBuf,
    points: Vec<Point>,
}

struct Point {
    label: String,
    /// The count, in decimal.
    count: String,
}

impl Plot {
    /// Fails now, and not after the counting, if there is nothing to draw or nowhere to put it.
    pub(crate) fn new(path: &Path, is_series: bool) -> Result<Self, PlotError> {
        if !is_series {
            return Err(PlotError::NotASeries);
        }
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
            return Err(PlotError::NotSvg(path.to_owned()));
        }
        let probe = match File::create_new(path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                File::options().append(true).open(path).map(drop)
            }
            created => created.map(drop).and_then(|()| fs::remove_file(path)),
        };
        let plot = Self { path: path.to_owned(), points: Vec::new() };
        probe.map_err(|error| plot.unwritable(&error))?;
        Ok(plot)
    }

    /// Writes the file. A sheet without a caption has nothing to draw.
    pub(crate) fn save(mut self, schema: &Schema, totals: &[impl ToString]) -> Result<(), PlotError> {
        let Some(Caption { title, across, labels }) = &schema.caption else {
            return Err(PlotError::NotASeries);
        };
        let point = |(label, count): (&String, _)| Point { label: shortened(label, 24), count };
        self.points = labels.iter().zip(totals.iter().map(ToString::to_string)).map(point).collect();
        let (mut svg, title) = (String::new(), shortened(title, 70));
        let drawn = match &schema.rows {
            Rows::Census(rows) => gallery::draw(&mut svg, &title, &rows.census, &self.points),
            _ => self.draw(&mut svg, &title, across),
        };
        drawn.map_err(|error| self.unwritable(&error))?;
        fs::write(&self.path, svg).map_err(|error| self.unwritable(&error))
    }

    fn unwritable(&self, error: &dyn std::error::Error) -> PlotError {
        PlotError::Unwritable(self.path.clone(), error.to_string())
    }

    fn draw(
        &self,
        svg: &mut String,
        title: &str,
        across: &str,
    ) -> Result<(), DrawingAreaErrorKind<io::Error>> {
        let (points, scale) = (&self.points, Scale::of(&self.points));
        let widest = points.iter().map(|point| point.label.chars().count()).max().unwrap_or(0);
        let stride = (points.len() * (widest + 2)).div_ceil(ACROSS).max(1);
        let columns = (0..points.len()).step_by(stride).map(|column| column as f64).collect();
        let has_negative = points.iter().any(Point::is_negative);

        let picture = SVGBackend::with_string(svg, SIZE).into_drawing_area();
        picture.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&picture)
            .caption(title, (FONT, 22))
            .margin(20)
            .x_label_area_size(45)
            .y_label_area_size(70)
            .build_cartesian_2d(Axis::new(0.5, points.len(), columns), scale.axis())?;
        chart
            .configure_mesh()
            .disable_x_mesh()
            .bold_line_style(BLACK.mix(0.12))
            .label_style((FONT, 16))
            .x_label_formatter(&|&column| points[column as usize].label.clone())
            .y_label_formatter(&|&row| scale.label(row))
            .x_desc(across)
            .y_desc(if has_negative { "size of the count (orange if negative)" } else { "count" })
            .draw()?;

        let placed = || (0..).map(f64::from).zip(points).map(|(x, point)| ((x, scale.height(point)), point));
        let line = placed().filter(|(_, point)| point.logarithm().is_some()).map(|(place, _)| place);
        chart.draw_series(LineSeries::new(line, POSITIVE.mix(0.35).stroke_width(2)))?;
        chart.draw_series(placed().map(|(place, point)| Circle::new(place, 4, point.style())))?;
        let above = TextStyle::from((FONT, 14)).pos(Pos::new(HPos::Center, VPos::Bottom));
        let value =
            |(place, point): (_, &Point)| EmptyElement::at(place) + Text::new(point.value(), (0, -9), &above);
        chart.draw_series(placed().filter(|_| points.len() <= LABELLED).map(value))?;
        picture.present()
    }
}

impl Point {
    fn is_negative(&self) -> bool {
        self.count.starts_with('-')
    }

    fn digits(&self) -> &str {
        self.count.trim_start_matches('-')
    }

    /// The decimal logarithm of the count's size, unless that is zero.
    fn logarithm(&self) -> Option<f64> {
        let (leading, rest) = self.digits().split_at(self.digits().len().min(15));
        let leading = leading.parse::<f64>().ok().filter(|&leading| leading > 0.0)?;
        Some(leading.log10() + rest.len() as f64)
    }

    /// The count, rounded to two digits if it is long.
    fn value(&self) -> String {
        let (digits, sign) = (self.digits(), if self.is_negative() { "−" } else { "" });
        match digits.len() {
            ..=6 => format!("{sign}{digits}"),
            length => match (digits[..3].parse::<u32>().unwrap_or(0) + 5) / 10 {
                100 => format!("{sign}1.0e{length}"),
                tenths => format!("{sign}{}.{}e{}", tenths / 10, tenths % 10, length - 1),
            },
        }
    }

    fn style(&self) -> ShapeStyle {
        match self.logarithm() {
            None => ZERO.stroke_width(2),
            Some(_) if self.is_negative() => NEGATIVE.filled(),
            Some(_) => POSITIVE.filled(),
        }
    }
}

/// The rows of the picture, from the bottom: one for zero if any count is that, then powers of ten.
struct Scale {
    zero_rows: i32,
    lowest: i32,
    /// How much the exponent rises from row to row.
    step: i32,
    rows: i32,
}

impl Scale {
    fn of(points: &[Point]) -> Self {
        let logarithms = || points.iter().filter_map(Point::logarithm);
        let low = logarithms().reduce(f64::min).unwrap_or(0.0).floor() as i32;
        let high = logarithms().fold(0.0, f64::max).ceil() as i32;
        let step = (high - low - 1).max(0) / STEPS + 1;
        let (zero_rows, lowest) = (i32::from(logarithms().count() < points.len()), low - low % step);
        Self { zero_rows, lowest, step, rows: zero_rows + (high - lowest + step - 1) / step + 1 }
    }

    fn axis(&self) -> Axis {
        Axis::new(0.4, self.rows as usize, (0..self.rows).map(f64::from).collect())
    }

    fn height(&self, point: &Point) -> f64 {
        let height = |logarithm| (logarithm - f64::from(self.lowest)) / f64::from(self.step);
        point.logarithm().map_or(0.0, |logarithm| f64::from(self.zero_rows) + height(logarithm))
    }

    fn label(&self, row: f64) -> String {
        match row as i32 - self.zero_rows {
            ..0 => "0".into(),
            power => match self.lowest + power * self.step {
                exponent @ ..=3 => 10_u32.pow(exponent as u32).to_string(),
                exponent => format!("1e{exponent}"),
            },
        }
    }
}

/// An axis over the places 0, 1, 2, …, with a margin at either end and marks where it is told.
struct Axis {
    range: std::ops::Range<f64>,
    marks: Vec<f64>,
}

impl Axis {
    fn new(margin: f64, places: usize, marks: Vec<f64>) -> Self {
        Self { range: -margin..places as f64 - 1.0 + margin, marks }
    }
}

impl Ranged for Axis {
    type FormatOption = plotters::coord::ranged1d::DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        plotters::coord::types::RangedCoordf64::from(self.range()).map(value, pixels)
    }

    fn key_points<Hint: plotters::coord::ranged1d::KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.marks.clone() }
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.range.clone()
    }
}

fn shortened(text: &str, width: usize) -> String {
    console::truncate_str(&printable(text), width, "…").into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows_and_heights(counts: &[&str]) -> (Vec<String>, Vec<f64>) {
        let point = |count: &&str| Point { label: String::new(), count: count.to_string() };
        let points: Vec<_> = counts.iter().map(point).collect();
        let scale = Scale::of(&points);
        let labels = scale.axis().marks.into_iter().map(|row| scale.label(row)).collect();
        (labels, points.iter().map(|point| scale.height(point)).collect())
    }

    #[test]
    fn zero_has_its_own_row_and_a_negative_count_lies_at_its_size() {
        let (labels, heights) = rows_and_heights(&["0", "100", "-10000"]);
        assert_eq!(labels, ["0", "100", "1000", "1e4"]);
        assert_eq!(heights, [0.0, 1.0, 3.0]);
        assert_eq!(rows_and_heights(&["0", "0"]).0, ["0", "1"]);
    }

    #[test]
    fn long_counts_are_rounded() {
        let value = |count: &str| Point { label: String::new(), count: count.to_owned() }.value();
        let counts = ["297962753", "-1049999", "1050000", "9950000", "999999"];
        assert_eq!(counts.map(value), ["3.0e8", "−1.0e6", "1.1e6", "1.0e7", "999999"]);
    }

    #[test]
    fn counts_beyond_floats_fit() {
        let (labels, heights) = rows_and_heights(&["1", &format!("1{}", "0".repeat(1000))]);
        assert_eq!((labels.len(), labels[10].as_str()), (11, "1e1000"));
        assert_eq!(heights, [0.0, 10.0]);
    }
}
