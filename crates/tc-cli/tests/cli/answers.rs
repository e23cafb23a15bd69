//! Each flag gives its right value. The values are small enough to check on paper.

use serde_json::{Value, json};

use crate::harness::Folder;

/// Runs each line, and compares its output, with `|` for a line's end and a space for a tab.
fn check(cases: &[(&str, &str)]) {
    let folder = Folder::new();
    for (line, expected) in cases {
        let outcome = folder.run(line);
        assert_eq!(outcome.status, 0, "{line}: {}", outcome.stderr);
        assert_eq!(
            outcome.stdout,
            expected.replace(' ', "\t").replace('_', " ").replace('|', "\n") + "\n",
            "{line}"
        );
    }
}

fn objects(line: &str) -> Vec<Value> {
    let outcome = Folder::new().run(line);
    assert_eq!(outcome.status, 0, "{line}: {}", outcome.stderr);
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn all_sizes_and_sums() {
    check(&[
        (
            "count cycle:all petersen",
            "cycle:3 0|cycle:4 0|cycle:5 12|cycle:6 10|cycle:7 0|cycle:8 15|cycle:9 20",
        ),
        ("count matching:all cycle:all path:all star:3", "matching:1 3|path:2 3|path:3 3"),
        ("count cycle:all cycle:3 --directed", "cycle:2 0|cycle:3 1"),
        ("count matching:all path:3 --per-edge", "matching:1 0 1 1|matching:1 1 2 1"),
        ("count path:all grid:7x7 --from 0 --to 48 --sum", "575780564"),
        ("count path:all path:3 --sum --per-vertex", "0 2|1 3|2 2"),
        ("count cycle:5 path:4 petersen --sum", "72"),
        ("count path:500 path:2000", "1501"),
        ("packings all dominoes.txt", "1 4|2 3"),
        ("count complete:all complete:5 --sum", "26"),
        ("count complete:all petersen --sum --method pivot", "15"),
        ("packings all dominoes.txt --sum --ordered --method frontier", "10"),
    ]);
    assert_eq!(objects("count cycle:all petersen --sum --json"), [json!({"count": "57"})]);
}

#[test]
fn graphlets() {
    check(&[
        ("graphlets 4 friends.csv", "G0 6|G1 4|G2 2|G3 2|G4 0|G5 0|G6 1|G7 1|G8 0"),
        ("graphlets 3 friends.csv --orbits", "Ann 2 2 0 1|Bob 3 1 1 2|Cy 3 1 1 2|Di 3 2 2 1|Eve 1 2 0 0"),
        ("graphlets 3 path:3 --per-vertex", "0 1 1 0|1 2 1 0|2 1 1 0"),
        ("graphlets 3 path:3 --per-edge", "0 1 1 1 0|1 2 1 1 0"),
        ("graphlets 3 triangle.graph --orbits --per-edge", "1 2 0 1|1 3 0 1|2 3 0 1"),
        ("graphlets 3 triangle.graph --full", "K1+K1+K1 0|G0+K1 3|G1 0|G2 1"),
        ("graphlets 2 many.g6", "G0 2|G0 3|G0 6"),
        (
            "graphlets 3 arcs.txt --directed --full",
            "003 0|012 0|102 0|021D 0|021U 0|021C 0|111D 0|111U 0|030T 0|030C 0|201 0|120D 0|120U 0|120C 1|210 0|300 0",
        ),
        ("count path:4 path:5 --orbits --per-edge", "0 1 1 0|1 2 1 1|2 3 1 1|3 4 1 0"),
    ]);
    let wedge = json!({
        "graphlet": "G1", "count": "30", "vertices": 3, "edges": [[0, 1], [1, 2]],
        "orbits": {"1": [0, 2], "2": [1]}, "edge_orbits": {"0": [[0, 1], [1, 2]]},
    });
    assert_eq!(objects("graphlets 3 petersen --json")[1], wedge);
    let row = json!({"graph": 3, "vertex": "3", "counts": ["3", "0", "0", "3"]});
    assert_eq!(objects("graphlets 3 many.g6 --orbits --json").last(), Some(&row));
    assert_eq!(objects("graphlets 4 petersen --method basis --explain --json")[0]["choice"], "basis");
}

#[test]
fn shares_of_a_census_merge_without_its_input() {
    for flags in ["", "--orbits", "--orbits --per-edge --json", "--directed --full"] {
        let (folder, line) = (Folder::new(), format!("graphlets 4 friends.csv {flags}"));
        (0..2)
            .for_each(|index| assert_eq!(folder.run(&format!("{line} --shard {index}/2 --out s")).status, 0));
        let merged =
            folder.run(if flags.ends_with("json") { "merge s --json" } else { "merge s --plot s.svg" });
        assert_eq!((merged.status, merged.stdout), (0, folder.run(&line).stdout), "{line}");
    }
}

#[test]
fn totals() {
    check(&[
        ("count cycle:5 petersen", "12"),
        ("count cycle:5 petersen --embeddings", "120"),
        ("count path:3 friends.csv", "10"),
        ("count path:3 friends.csv --induced", "4"),
        ("count path:3 friends.csv --induced --embeddings", "8"),
        ("count --embeddings path:3 --induced friends.csv", "8"),
        ("count path:11 petersen", "0"),
        ("count path:10 complete:100 --threads 1", "31407825477764736000"),
        ("-j 3 count cycle:8 hypercube:6 --memory 1GiB --timeout 1h", "39840"),
        ("count cycle:3 - < friends.csv", "2"),
        ("count - complete:5 < one.g6", "10"),
        ("count path:2 ./c60", "1"),
        ("count path:2 grid", "2"),
    ]);
}

#[test]
fn ranges_and_lists() {
    check(&[
        ("count cycle:4..6 petersen", "cycle:4 0|cycle:5 12|cycle:6 10"),
        ("count cycle:9,5..5 petersen", "cycle:9 20|cycle:5 12"),
        ("count cycle:5..5 petersen", "cycle:5 12"),
        ("count star:3 one.g6 matching:4..5 petersen", "star:3 10|one.g6 0|matching:4 90|matching:5 6"),
        ("count many.g6 complete:4", "many.g6#1 12|many.g6#2 4|many.g6#3 1"),
        ("packings 0..3 dominoes.txt", "0 1|1 4|2 3|3 0"),
    ]);
}

#[test]
fn breakdowns() {
    check(&[
        ("count cycle:3 friends.csv --per-vertex", "Ann 1|Bob 2|Cy 2|Di 1|Eve 0"),
        ("count cycle:3 triangle.graph --per-vertex --embeddings", "1 6|2 6|3 6|4 0"),
        ("count cycle:3 friends.csv --per-edge", "Ann Bob 1|Ann Cy 1|Bob Cy 2|Bob Di 1|Cy Di 1|Di Eve 0"),
        ("count path:3 friends.csv --orbits", "Ann 4 1|Bob 5 3|Cy 5 3|Di 4 3|Eve 2 0"),
        ("count path:3 star:2 --orbits --per-vertex", "0 0 1|1 1 0|2 1 0"),
        ("count path:2..3 path:2 --per-vertex", "path:2 0 1|path:2 1 1|path:3 0 0|path:3 1 0"),
        ("count path:0 path:2 --orbits", "0|1"),
        ("count path:2 one.g6 --per-vertex", "0 2|1 2|2 2"),
    ]);
}

#[test]
fn fixed_ends() {
    check(&[
        ("count path:3 friends.csv --from Ann", "4"),
        ("count path:3..5 friends.csv --from Ann --to Eve", "path:3 0|path:4 2|path:5 2"),
        ("count path:5 friends.csv --from Ann --to Eve --induced", "0"),
        ("count path:4 friends.csv --from Ann --to Ann", "0"),
        ("count path:2 triangle.graph --from 4", "0"),
        ("count path:4 friends.csv --from Ann --to Eve --per-vertex", "Ann 2|Bob 1|Cy 1|Di 2|Eve 2"),
        ("count path:2 path:3 --from 0 --orbits", "0 1 0|1 0 1|2 0 0"),
    ]);
}

#[test]
fn arcs() {
    check(&[
        ("count cycle:2..3 arcs.txt --directed", "cycle:2 1|cycle:3 1"),
        ("count edges:0-1,0-2 arcs.txt --directed", "1"),
        ("count path:3 arrow.net --directed --from 1", "1"),
        ("count path:3 arrow.net --directed --from 3", "0"),
        ("count path:3 arrow.net --from 3", "1"),
        ("count cycle:3 triangle.graph --directed", "2"),
        ("count arrow.net arcs.txt --directed", "3"),
        ("count cycle:3 arcs.txt --directed --per-edge", "a b 1|b a 0|b c 1|c a 1"),
    ]);
}

#[test]
fn streams() {
    check(&[
        ("count cycle:3 many.g6", "0|1|4"),
        ("count path:2 - --from 0 < many.g6", "1|2|3"),
        ("count path:2..3 many.g6", "path:2 2|path:3 1|path:2 3|path:3 3|path:2 6|path:3 12"),
    ]);
}

#[test]
fn reading_flags() {
    check(&[
        ("count path:2 lists.txt --format adjlist", "5"),
        ("count path:2 - --format graph < triangle.graph", "3"),
        ("count path:1 dominoes.txt --header", "4"),
        ("count path:1 dominoes.txt --no-header", "5"),
        ("count cycle:3 wide.csv --columns left,right", "1"),
        ("count path:2 wide.csv --columns 1,2 --header", "3"),
        ("count sized.txt complete:4 --header", "4"),
        ("count sized.txt friends.csv --pattern-header", "2"),
        ("count sized.txt friends.csv --pattern-no-header", "2"),
        ("count lists.txt friends.csv --pattern-format adjlist", "1"),
        ("count wide.csv friends.csv --pattern-columns left,right", "2"),
        ("packings 1 dominoes.txt --header", "3"),
        ("triples dominoes.txt dominoes.txt dominoes.txt --columns 1", "24"),
    ]);
}

#[test]
fn packings() {
    check(&[
        ("packings 2 dominoes.txt", "3"),
        ("packings 2 - --ordered < dominoes.txt", "6"),
        ("packings 2 nets.hgr", "1"),
        ("packings 5000 dominoes.txt", "0"),
        ("packings 2..3 weights.txt", "2 399999999999999999994|3 -600000000000000000000"),
        ("packings 2 dominoes.txt --per-set", "a_b 2|b_c 1|c_d 1|d_e 2"),
        ("packings 2,3 nets.hgr --per-set --ordered", "2 1_2 2|2 3_4 2|2 2_3 0|3 1_2 0|3 3_4 0|3 2_3 0"),
        (
            "packings 2 cities.txt --per-set --format set-table",
            r"New\_York_Boston 1|Boston_Salem 1|Rome_Oslo 2",
        ),
    ]);
}

#[test]
fn every_method_gives_the_answer() {
    let hexagons = "triples hexagon.txt - hexagon.txt";
    for method in ["auto", "search", "halves", "thirds"] {
        check(&[
            (&format!("count cycle:6 petersen --method {method}"), "10"),
            (&format!("packings 3 hexagon.txt --method {method}"), "2"),
        ]);
    }
    for method in ["auto", "direct", "join", "halves", "system", "cases", "triangles"] {
        check(&[
            (&format!("{hexagons} --method {method} < hexagon.txt"), "12"),
            (&format!("count matching:3 cycle:6 --method thirds --triples {method}"), "2"),
            (&format!("packings 3 hexagon.txt --method thirds --triples {method}"), "2"),
        ]);
    }
    check(&[
        ("count cycle:6 petersen --method basis", "10"),
        (&format!("{hexagons} --method system --gamma 0.5 < hexagon.txt"), "12"),
    ]);
}

#[test]
fn a_named_method_refuses_rather_than_hand_over() {
    let folder = Folder::new();
    for line in [
        "triples weights.txt weights.txt weights.txt --method cases",
        "packings 3 weights.txt --method thirds --triples cases",
        "count path:2 petersen --method thirds --triples cases",
    ] {
        let outcome = folder.run(line);
        assert!(outcome.status == 2 && outcome.stderr.contains("`cases`"), "{line}: {}", outcome.stderr);
    }
}

#[test]
fn gamma_changes_the_plan() {
    let folder = Folder::new();
    let sets: String = (0..40).map(|i| format!("{i} {} {} {}\n", i + 1, i + 3, i + 7)).collect();
    std::fs::write(folder.path("f"), sets).unwrap();
    let plan =
        |gamma| folder.run(&format!("triples f f f --method system --explain --json --gamma {gamma}")).stdout;
    assert_ne!(system_seconds(&plan(0.0)), system_seconds(&plan(0.5)));

    fn system_seconds(plan: &str) -> f64 {
        serde_json::from_str::<Value>(plan).unwrap()["methods"][3]["seconds"].as_f64().unwrap()
    }
}

#[test]
fn names_stay_text() {
    check(&[("count path:2 odd.graphml --per-edge", r#"a\tb \u{9b}2J"\\ 1"#)]);
    assert_eq!(
        objects("count path:2 odd.graphml --per-edge --json"),
        [json!({"pattern": "path:2", "source": "a\tb", "target": "\u{9b}2J\"\\", "count": "1"})]
    );
    for line in
        ["count path:2 odd.graphml --per-edge --json", "count path:2 odd.graphml --from x", "info \u{1b}[2J"]
    {
        let outcome = Folder::new().run(line);
        let printed = outcome.stdout + &outcome.stderr;
        assert!(printed.contains("2J") && !printed.contains(['\u{1b}', '\u{9b}', '\t']), "{printed:?}");
    }
}

/// The estimates themselves belong to the libraries, and change as those are tuned.
#[test]
fn explain_prices_each_method_and_counts_nothing() {
    for (line, methods) in [
        ("count cycle:4 complete:6", 8),
        ("packings 3 hexagon.txt", 4),
        ("packings 3 hexagon.txt --per-set", 4),
        ("triples hexagon.txt hexagon.txt hexagon.txt", 6),
    ] {
        let [plan] = &objects(&format!("{line} --explain --json --method halves"))[..] else {
            panic!("{line}")
        };
        assert_eq!(plan["choice"], "halves");
        let priced = plan["methods"].as_array().unwrap();
        assert_eq!(priced.len(), methods, "{line}");
        assert!(
            priced.iter().all(|row| row["seconds"].as_f64() > Some(0.0) && row["fits"] == true),
            "{plan}"
        );

        let table = Folder::new().run(&format!("{line} --explain")).stdout;
        assert_eq!((table.lines().count(), table.matches("chosen").count()), (1 + methods, 1), "{table}");
    }
}

#[test]
fn explain_says_why_a_method_is_out() {
    let plans = objects("count path:3..4 petersen --per-vertex --explain --json");
    assert_eq!(plans.iter().map(|plan| &plan["pattern"]).collect::<Vec<_>>(), ["path:3", "path:4"]);
    assert!(plans[0]["methods"][1]["reason"].as_str().unwrap().contains("halves"));
    let table =
        Folder::new().run("count matching:6 complete:200 --method halves --memory 64MiB --explain").stdout;
    assert!(table.contains("chosen, but over the memory limit"), "{table}");
}

#[test]
fn the_manual_and_the_completions_know_every_flag() {
    let folder = Folder::new();
    let help = ["count", "packings", "triples", "info"]
        .map(|name| folder.run(&format!("{name} --help")).stdout)
        .concat();
    let flags: Vec<_> =
        help.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next()).collect();
    assert!(flags.contains(&"per-set"));
    for line in ["man", "completions bash", "completions zsh", "completions fish"] {
        let text = folder.run(line).stdout.replace("\\-", "-");
        assert_eq!(flags.iter().find(|&flag| !text.contains(flag)), None, "{line}");
    }
}
