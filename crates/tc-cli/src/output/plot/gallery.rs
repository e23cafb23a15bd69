//! Draws a census: each graphlet with the numbers of its orbits, over its name, its count and a bar on a log scale.

use std::f64::consts::TAU;
use std::io;

use itertools::Itertools;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use thincount::work::{Census, Per};
use thincount::{Graph, Graphlet};

use super::{FONT, POSITIVE, Point, ZERO};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<io::Error>>;
type Place = (f64, f64);

/// The pixels of one graphlet's cell, and of the title.
const CELL: (u32, u32) = (160, 190);
const TITLE: u32 = 70;
/// The circle in a cell that its vertices lie on, and the radius of a vertex.
const CENTRE: Place = (80.0, 68.0);
const RADIUS: f64 = 50.0;
const VERTEX: f64 = 12.0;
/// The pixels of the longest bar.
const BAR: f64 = 130.0;

pub(super) fn draw(svg: &mut String, title: &str, census: &Census, points: &[Point]) -> Drawn {
    let columns = points.len().isqrt().clamp(5, 12);
    let rows = points.len().div_ceil(columns);
    let size = (columns as u32 * CELL.0, TITLE + rows as u32 * CELL.1);
    let picture = SVGBackend::with_string(svg, size).into_drawing_area();
    picture.fill(&WHITE)?;
    let key = match census.scope {
        scope if scope.is_full => "",
        scope if scope.per == Per::Edge => "Edges show their orbits. ",
        _ => "Vertices show their orbits. ",
    };
    let middle = f64::from(size.0) / 2.0;
    write(&picture, title, (middle, 24.0), 22, &BLACK)?;
    write(&picture, &format!("{key}Bars show the counts on a log scale."), (middle, 50.0), 15, &ZERO)?;

    // A count of 1 has a bar too.
    let length = |point: &Point| point.logarithm().map_or(0.0, |logarithm| logarithm + 0.3);
    let longest = points.iter().map(length).fold(1.0, f64::max);
    let cells = picture.split_vertically(TITLE).1.split_evenly((rows, columns));
    for (cell, (graphlet, point)) in cells.iter().zip(census.graphlets.iter().zip(points)) {
        draw_graph(cell, graphlet, census.scope.per)?;
        write(cell, &point.label, (CENTRE.0, 141.0), 16, &BLACK)?;
        let count = if point.count.len() <= 18 { point.count.clone() } else { point.value() };
        write(cell, &count, (CENTRE.0, 159.0), 15, &POSITIVE)?;
        let left = CENTRE.0 - BAR / 2.0;
        for (width, colour) in [(BAR, BLACK.mix(0.08)), (BAR * length(point) / longest, POSITIVE.mix(1.0))] {
            cell.draw(&Rectangle::new(
                [pixel((left, 170.0)), pixel((left + width, 176.0))],
                colour.filled(),
            ))?;
        }
    }
    picture.present()
}

fn draw_graph(cell: &Area, graphlet: &Graphlet, per: Per) -> Drawn {
    let (graph, places) = (&graphlet.graph, places(&graphlet.graph));
    // The place at some distance along an edge, and so far to its left. Opposite arcs run side by side.
    let on = |(u, v): (u32, u32), along: &dyn Fn(f64) -> f64, aside: f64| {
        let ((x, y), (far_x, far_y)) = (places[u as usize], places[v as usize]);
        let length = (far_x - x).hypot(far_y - y);
        let (across, down) = ((far_x - x) / length, (far_y - y) / length);
        let aside = aside + if graph.is_directed() && graph.has_edge(v, u) { 4.0 } else { 0.0 };
        (x + along(length) * across + aside * down, y + along(length) * down - aside * across)
    };
    for edge in graph.edges() {
        let before_end = |distance: f64, aside| pixel(on(edge, &|length| length - VERTEX - distance, aside));
        let line = [pixel(on(edge, &|_| 0.0, 0.0)), before_end(0.0, 0.0)];
        cell.draw(&PathElement::new(line, ZERO.stroke_width(2)))?;
        if graph.is_directed() {
            let head = [before_end(0.0, 0.0), before_end(10.0, 4.0), before_end(10.0, -4.0)];
            cell.draw(&Polygon::new(head, BLACK.filled()))?;
        }
    }
    for &place in &places {
        cell.draw(&Circle::new(pixel(place), VERTEX as i32, POSITIVE.filled()))?;
    }
    if per == Per::Edge {
        for (orbit, edges) in &graphlet.edge_orbits {
            for &edge in edges {
                // Off the middle, where edges cross.
                let (place, text) = (on(edge, &|length| 0.42 * length, 0.0), orbit.to_string());
                let corner =
                    |side: f64| pixel((place.0 + side * 3.5 * text.len() as f64, place.1 + side * 5.0));
                cell.draw(&Rectangle::new([corner(-1.0), corner(1.0)], WHITE.filled()))?;
                write(cell, &text, place, 13, &BLACK)?;
            }
        }
        return Ok(());
    }
    for (orbit, vertices) in &graphlet.vertex_orbits {
        let size = if *orbit < 1000 { 14 } else { 11 };
        vertices
            .iter()
            .try_for_each(|&v| write(cell, &orbit.to_string(), places[v as usize], size, &WHITE))?;
    }
    Ok(())
}

/// The vertices on a circle, in the order that makes the edges shortest.
fn places(graph: &Graph) -> Vec<Place> {
    let (count, edges) = (graph.vertex_count(), graph.edges().collect_vec());
    let length = |positions: &Vec<usize>| -> usize {
        let steps = edges.iter().map(|&(u, v)| positions[u as usize].abs_diff(positions[v as usize]));
        steps.map(|steps| steps.min(count - steps)).sum()
    };
    let orders = (0..count).permutations(count).take_while(|positions| positions[0] == 0);
    let place = |position: usize| {
        let (sine, cosine) = (TAU * position as f64 / count as f64).sin_cos();
        (CENTRE.0 + RADIUS * sine, CENTRE.1 - RADIUS * cosine)
    };
    orders.min_by_key(length).into_iter().flatten().map(place).collect()
}

fn write(area: &Area, text: &str, place: Place, size: u32, colour: &RGBColor) -> Drawn {
    let style = TextStyle::from((FONT, size)).color(colour).pos(Pos::new(HPos::Center, VPos::Center));
    area.draw_text(text, &style, pixel(place))
}

fn pixel((x, y): Place) -> (i32, i32) {
    (x.round() as i32, y.round() as i32)
}
