//! `--plot` writes well-formed SVG, with each count where it belongs.

use std::fs;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::harness::Folder;

/// The picture's text, and the height of each of its dots.
fn draw(folder: &Folder, line: &str) -> (String, Vec<i32>) {
    let outcome = folder.run(&format!("{line} --plot out.svg"));
    assert_eq!((outcome.status, outcome.stdout), (0, folder.run(line).stdout), "{}", outcome.stderr);
    let svg = fs::read_to_string(folder.path("out.svg")).unwrap();
    let (mut reader, mut heights) = (Reader::from_str(&svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Empty(tag) if tag.name().as_ref() == b"circle" => {
                let down = tag.try_get_attribute("cy").unwrap().unwrap().value;
                heights.push(-str::from_utf8(&down).unwrap().parse::<i32>().unwrap());
            }
            Event::Eof => return (svg, heights),
            _ => {}
        }
    }
}

#[test]
fn equal_ratios_are_equal_steps_and_zero_lies_lowest() {
    let folder = Folder::new();
    fs::write(folder.path("tens.txt"), "a : 100\nb : 100\nc : 100\n").unwrap();
    // The counts are 1, 300, 30000, 1000000 and 0.
    let (_, heights) = draw(&folder, "packings 0..4 tens.txt");
    let [one, hundreds, myriads, million, zero] = heights[..] else { panic!("{heights:?}") };
    assert!(zero < one && one < hundreds);
    assert!((3 * (myriads - hundreds) - (million - one)).abs() <= 4, "{heights:?}");
}

#[test]
fn any_counts_can_be_drawn() {
    for (line, dots, text) in [
        ("count cycle:3..4 petersen", 2, "cycles on 3 to 4 vertices in petersen"),
        ("count cycle:5..5 petersen", 1, "\n12\n"),
        ("count one.g6 star:3 friends.csv", 2, "one.g6"),
        ("graphlets 3 petersen", 8, "\n30\n"),
        ("graphlets 4 petersen --orbits", 32, "\n60\n"),
        ("graphlets 3 petersen --orbits --per-edge", 8, "\n15\n"),
        ("graphlets 3 arcs.txt --directed --full", 48, "120C"),
        ("packings 1..3 weights.txt", 3, "−6.0e20"),
        ("packings 0..1000 dominoes.txt", 1001, "sets"),
    ] {
        let (svg, heights) = draw(&Folder::new(), line);
        assert!(heights.len() == dots && svg.contains(text), "{line}: {svg}");
    }
}

#[test]
#[cfg(unix)]
fn a_file_name_stays_text() {
    let (folder, name) = (Folder::new(), "<b>&\u{1b}.txt");
    fs::write(folder.path(name), "a b\n").unwrap();
    let (svg, _) = draw(&folder, &format!("count path:1..2 {name}"));
    assert!(svg.contains(r"&lt;b&gt;&amp;\u{1b}.txt"), "{svg}");
}

#[test]
fn a_failed_run_leaves_the_file_as_it_was() {
    let folder = Folder::new();
    let line = "count path:2..3 missing.txt --plot out.svg";
    assert!(folder.run(line).status == 2 && !folder.path("out.svg").exists());
    fs::write(folder.path("out.svg"), "old").unwrap();
    assert_eq!(folder.run(line).status, 2);
    assert_eq!(fs::read_to_string(folder.path("out.svg")).unwrap(), "old");
}
