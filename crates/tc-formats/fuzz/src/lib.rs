//! What the fuzz targets check: no panic, a result that agrees with itself, and one printable line about it.

use std::collections::HashSet;
use std::fmt::Display;

use tc_formats::{Input, Names, Options, read_family, read_graphs};

/// Options chosen by the bits of a byte.
pub fn options(flags: u8) -> Options {
    let mut options = Options::default();
    options.memory = Some(16 << 20);
    options.header = [None, None, Some(true), Some(false)][usize::from(flags % 4)];
    options.columns =
        ["3,1", "from,to", "2-"].get(usize::from(flags / 4 % 8)).map(|list| list.parse().unwrap());
    options.directed = flags & 32 != 0;
    options.bipartite = flags / 4 % 8 == 3;
    options.lift = (flags / 4 % 8 == 4).then_some(3);
    options.member = (flags / 4 % 8 == 5).then(|| "a".to_owned());
    options.labelled = flags / 4 % 8 >= 6;
    options.weighted = flags / 4 % 8 == 7;
    options.hashtags = [None, None, Some(true), Some(false)][usize::from(flags / 64)];
    options
}

fn check_line(line: impl Display) {
    let line = line.to_string();
    assert!(line.len() < 10_000 && !line.contains(char::is_control), "{line:?}");
}

fn check_names(names: &Names) {
    let some = || names.iter().take(200);
    assert_eq!(some().collect::<HashSet<_>>().len(), some().len());
}

pub fn check_graphs(bytes: &[u8], options: &Options) {
    for outcome in read_graphs(Input::reader(bytes), options).take(8) {
        let Ok(file) = outcome.map_err(check_line) else { return };
        check_line(&file.summary);
        check_names(&file.names);
        assert_eq!(file.names.len(), file.graph.vertex_count());
        assert_eq!(file.summary.edges, file.graph.edge_count());
        assert_eq!(file.graph.is_directed(), options.directed);
    }
}

pub fn check_family(bytes: &[u8], options: &Options) {
    let Ok(file) = read_family(Input::reader(bytes), options).map_err(check_line) else { return };
    check_line(&file.summary);
    check_names(&file.names);
    assert_eq!(file.summary.sets, file.family.len());
    assert!(file.family.members().flat_map(|(set, _)| set).all(|&element| file.names.get(element).is_some()));
}
