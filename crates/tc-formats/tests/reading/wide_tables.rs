//! Which columns are taken, and which cells are names.

use proptest::prelude::*;

use crate::harness::Expect::{self, *};
use crate::harness::{check, graph, lines};
use crate::writers::seeded;

const LETTERS: Expect = Reads("a-b b-c a-c");

/// The rows of a graph on 40 vertices, in which `U` and `V` are the ends, `K` counts the rows and `R` is 0, 1 or 2.
fn rows(row: &str) -> String {
    lines(200, |k| {
        let cells = [('U', k * 7 % 40 + 1), ('V', (k * 7 + k / 40 + 1) % 40 + 1), ('K', k), ('R', k % 3)];
        cells.iter().fold(row.to_owned(), |row, (letter, number)| row.replace(*letter, &number.to_string()))
    })
}

#[test]
fn a_header_names_the_ends() {
    check(&[
        ("", "area,n,ac_a,ac_b\n1.5,3,a,b\n2.5,4,b,c\n0.5,3,a,c\n", LETTERS),
        ("", "area,n,ac_a,ac_b\nNaN,3,a,b\n2.5,4,b,c\n0.5,3,a,c\n1,1,a,b\n2,2,a,b\n", LETTERS),
        ("", "PARTICIPANT_A,INTERACTION_TYPE,PARTICIPANT_B\na,x,b\nb,y,c\na,x,c\n", LETTERS),
        ("", "id,subject,predicate,object\ne1,a,x,b\ne2,b,x,c\ne3,a,y,c\n", LETTERS),
        ("", &format!("FID1 IID1 FID2 IID2\n{}", rows("fR pU fR pV")), Ambiguous("--columns 2,4")),
        ("", "x_a,x_b\na,b\nb,c\na,c\n", LETTERS),
        (
            "",
            "#Record\tGene Interactor A\tGene Interactor B\tNote\n71\ta\tb\t\n95\tb\tc\t\n99\ta\tc\t\n",
            LETTERS,
        ),
        ("", "# source kind target\na x b\nb y c\na z c\n", LETTERS),
        ("", "line,from_stop,to_stop,km\nx,a,b,1\ny,b,c,2\nz,a,c,3\n", LETTERS),
        ("", "Source Label,Source,Target,Target Label\nx,a,b,x\nx,b,c,y\ny,a,c,y\n", LETTERS),
        ("", "type_a,type_b,gene_a,gene_b,p\nx,x,a,b,1\nx,y,b,c,2\ny,x,a,c,3\n", LETTERS),
        ("", "home,away,goals1,goals2\na,b,1,2\nb,c,2,3\na,c,1,3\n", LETTERS),
        ("", "TF,target,source\na,b,db\nb,c,db\na,c,other\n", LETTERS),
        ("", "gene,target,source\na,b,db\nb,c,db\na,c,db\n", Ambiguous("--columns 1,2")),
        ("--header", "pupil,friend1,friend2\na,b,c\nb,c,d\n", Ambiguous("--format adjlist")),
        ("", "rpoA rpoB\nrpoA dnaK\n", Reads("rpoA-rpoB dnaK-rpoA")),
    ]);
}

#[test]
fn the_values_confirm_the_ends_or_refuse_them() {
    let late = lines(300, |k| format!("g{} binds{k} h{k}", k % 150))
        + &lines(3000, |k| format!("h{} binds{k} g{}", k % 300, k % 150));
    check(&[
        ("", rows("U V R 160000K"), Says("ends in columns 1 and 2")),
        ("", rows("U V K"), Says("ends in columns 1 and 2")),
        ("", rows("uU gV kindR"), Says("ends in columns 1 and 2")),
        ("", rows("uU gV K.5"), Says("ends in columns 1 and 2")),
        ("", rows("hubR gV PMID:K"), Says("ends in columns 1 and 2")),
        ("", rows("uU gR 2020-01-K"), Says("ends in columns 1 and 2")),
        ("", rows("2020-01-K U V"), Says("ends in columns 2 and 3")),
        ("", rows("kindR uU gV"), Ambiguous("--columns 2,3")),
        ("", rows("gU kindR gV"), Says("ends in columns 1 and 3")),
        ("", rows("gU R gV"), Says("ends in columns 1 and 3")),
        ("", rows("K.5 U V"), Says("ends in columns 2 and 3")),
        ("", rows("900K gU gV"), Says("ends in columns 2 and 3")),
        ("", rows("900K U V"), Ambiguous("--columns 2,3")),
        ("", rows("900K U 70V"), Ambiguous("--columns 2,3")),
        ("", rows("idK uU gV"), Ambiguous("--columns 2,3")),
        ("", rows("R U V 1"), Ambiguous("--columns 2,3")),
        ("", format!("V1 V2 V3\n{}", rows("R U V")), Ambiguous("--columns 2,3")),
        ("", rows("U R V R 1"), Ambiguous("--columns 1,3")),
        ("", rows("uU kindR gV"), Ambiguous("--columns 1,3")),
        ("", rows("uU R gV"), Ambiguous("--columns 1,3")),
        ("", rows("K.5 R.5 uU gV"), Ambiguous("--columns 3,4")),
        (
            "",
            lines(200, |k| format!("{} {} {}", k / 8, k * 7 % 40, (k * 7 + k / 40 + 1) % 40)),
            Ambiguous("--columns 2,3"),
        ),
        (
            "",
            lines(200, |k| format!("{} {} {}", k * 7 % 40, k % 25, (k * 7 + k / 40 + 1) % 40)),
            Ambiguous("--columns 1,3"),
        ),
        (
            "",
            lines(200, |k| format!("{} {} {}", 1_600_000_000 + k / 9, k % 40, 100 + k % 7)),
            Ambiguous("--columns 2,3"),
        ),
        ("", format!("from to weight\n{}", rows("K0 U V R")), Ambiguous("--columns 2,3")),
        ("", format!("layer p q\n{}", rows("R U V")), Ambiguous(r#""layer" and "p", "p" and "q", or other"#)),
        ("--no-header", late, Ambiguous("--columns 1,3")),
    ]);
}

#[test]
fn loops_and_repeats_tell_ends_from_weights_and_layers() {
    let (first, later) = (Says("ends in columns 1 and 2"), Ambiguous("--columns 2,3"));
    let scattered = |k: u32| k * k / 7 % 40 + 1;
    check(&[
        // Two sides that are numbered in one run, with weights among the tails.
        ("", lines(60, |k| format!("{} {} {}", k % 40 + 1, 41 + k * 7 % 37, scattered(k))), first),
        // Layers that meet their tails by chance, while no head does.
        (
            "",
            lines(400, |k| format!("{} {} {}", k / 10 + 1, k * 3 % 40 + 1, (k * 3 + 1 + k % 7) % 40 + 1)),
            later,
        ),
        // Ratings from 1 to 10, of films 1 to 12.
        ("", lines(600, |k| format!("{} {} {}", k / 6, k % 12 + 1, scattered(k) % 10 + 1)), first),
        ("", lines(400, |k| format!("{} {} {}", k / 10 + 1, (k + k / 10) % 40 + 1, scattered(k))), first),
        (
            "",
            lines(400, |k| {
                format!("{} {} {}", k % 40 + 1, scattered(k / 3), (scattered(k / 3) + k / 3) % 40 + 1)
            }),
            first,
        ),
        ("", lines(400, |k| format!("{} {} {}", scattered(k), k % 40 + 1, (k + k / 40 + 1) % 40 + 1)), later),
        ("", lines(400, |k| format!("{} {} {}", k / 14, 100 + k / 2 % 50, 1000 + k % 83)), later),
        ("", lines(400, |k| format!("d{} u{} i{}", k / 14, k / 2 % 50, k % 83)), later),
        ("", lines(400, |k| format!("{} {} {}", 20_200_101 + k % 29, k % 50, 1000 + k % 83)), later),
        (
            "",
            lines(400, |k| format!("{} {} {}", k / 14, 100 + k / 2 % 50, 1_600_000_000 + k * 7 % 83)),
            first,
        ),
    ]);
}

#[test]
fn a_large_table_is_weighed_where_its_numbers_leave_a_doubt() {
    let large = |row: fn(u32, u32, u32) -> [u32; 3]| {
        lines(80_000, |k| {
            row(k * 7 % 30_011, k * 11 % 30_013, k % 90 + 1).map(|cell| cell.to_string()).join(" ")
        })
    };
    check(&[
        ("", large(|u, v, small| [u, v, small]), Says("ends in columns 1 and 2")),
        ("", large(|u, v, small| [u, small, v]), Ambiguous("--columns 1,3")),
    ]);
}

#[test]
fn no_pair_is_offered_by_chance() {
    let annotations = rows("db\tPU\tgeneU\tenables\tGO:V\tPMID:K\tIDA");
    let diseases = rows("U\tgU\t0.R\tC0V\tillV\t199R\t199R\tR");
    let header = "geneId\tgeneSymbol\tDSI\tdiseaseId\tdiseaseName\tYearInitial\tYearFinal\tNofPmids";
    check(&[
        ("--no-header", annotations, Ambiguous("not clear")),
        (
            "",
            format!("{header}\n{diseases}"),
            Ambiguous(r#"two of 1 "geneId", 2 "geneSymbol", 3 "DSI", 4 "diseaseId""#),
        ),
        ("", format!("SUID,shared name,shared interaction\n{}", rows("K,gU (pp) gV,pp")), Invalid("as SIF")),
    ]);
}

#[test]
fn a_column_that_describes_another_is_no_end() {
    let describes = Ambiguous("column 2 seems only to describe column 1");
    check(&[
        ("", format!("Drug,Code,Gene,Entrez\n{}", rows("drugU,DU,gV,70V")), describes),
        ("", format!("stop_id,stop_name,stop_lat\n{}", rows("sK,placeU,51.K")), describes),
        ("", rows("drugU DU gV"), describes),
        ("--columns=1,2", rows("drugU DU gV"), Says("80 vertices, 40 edges")),
        ("", format!("employee,office,salary\n{}", rows("eK,oU,K.5")), Says("240 vertices, 200 edges")),
        ("", rows("uK vK R"), Says("400 vertices, 200 edges")),
        ("", format!("pupil,school\n{}", rows("K,sU")), Says("240 vertices, 200 edges")),
    ]);
}

#[test]
fn a_matrix_in_long_form_is_no_complete_graph() {
    let melted = |side: &str| lines(25, |k| format!("g{},{side}{},{}", k % 5, (k - 1) / 5, k % 2));
    check(&[
        ("", format!("Var1,Var2,value\n{}", melted("g")), Ambiguous("line 3: every pair has a row")),
        ("", format!("from,to,value\n{}", melted("h")), Ambiguous("every pair has a row")),
        ("--columns=1,2", melted("g"), Says("5 vertices, 10 edges")),
        ("", "a b 0\na c 4\na d -2\nb c 7\nb d 1\nc d 3\n".to_owned(), Says("4 vertices, 6 edges")),
        ("", "a b 0\nb c 1\nc d 0\n".to_owned(), Reads("a-b b-c c-d")),
    ]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn weights_and_times_do_not_displace_the_ends(
        (side, rows) in (12..200u32).prop_flat_map(|side| {
            (Just(side), prop::collection::vec((0..side, 1..side, 1..10u32), 2 * side as usize..600))
        }),
        start in prop::sample::select(&[0, 1_600_000_000][..]),
    ) {
        let row = |(time, (u, step, weight))| format!("{u} {} {weight} {time}\n", (u + step) % side);
        let text: String = (start..).zip(rows).map(row).collect();
        prop_assert_eq!(graph("", text.as_bytes())?.graph, graph("--columns=1,2", text.as_bytes())?.graph);
    }
}

#[test]
fn missing_values_are_no_names() {
    check(&[
        (
            "",
            "\"from\",\"to\"\n\"Ann\",\"Bob\"\n\"Ann\",NA\n",
            Invalid("line 3: \"NA\" marks a missing value"),
        ),
        ("", "\"from\",\"to\"\n\"DE\",\"FR\"\nNA,\"FR\"\n", Invalid("line 3")),
        ("", "from,to\nAnn,Bob\nAnn,NA\n", Ambiguous("line 3: \"NA\" may mark")),
        ("", "from,to\nEU,NA\nNA,APAC\n", Reads("EU-NA APAC-NA")),
        ("", "P1\tP22\nP1\t-\n", Ambiguous("line 2")),
        ("--format=edges", "from,to\nAnn,NA\n", Says("\"NA\" read as a name")),
        ("", "from,to,w\nAnn,\"NA\",1\nAnn,Bob,NA\n", Reads("Ann-NA Ann-Bob")),
        ("--sets --format=long", "basket,item\n1,tea\nNA,jam\n", Ambiguous("line 3")),
        ("--sets", "tea,jam,NA\ntea,egg,ham\n", Ambiguous("missing value")),
    ]);
}

#[test]
fn hashtags_are_no_comments() {
    let text = "#rust ann {}\nann bob {}\n";
    check(&[
        ("", text, Ambiguous("line 1: \"#rust ann {}\" may be a comment")),
        ("--hashtags", text, Reads("#rust-ann ann-bob")),
        ("--no-hashtags", text, Reads("ann-bob")),
        ("", "from,to\nann,bob\n#rust,cy\n", Ambiguous("--hashtags")),
        ("", "#rust ann\n#go bob\n", Ambiguous("--hashtags")),
        ("", "#bob ann\nann bob\n", Reads("ann-bob")),
        ("", "#Version 2\n1 2\n", Reads("1-2")),
        ("--sets", "#rust ann bob\nann bob\n", Ambiguous("--hashtags")),
    ]);
}

#[test]
fn a_wider_first_line_may_give_sizes() {
    let path = |edges| lines(edges, |v| format!("{v},{}", v + 1));
    check(&[
        ("", format!("4,2,u,graph\n{}", path(2)), Ambiguous("--header")),
        ("--header", format!("4,2,u,graph\n{}", path(2)), Reads("1-2 2-3 4")),
        ("", format!("22,20,u,graph,2,Int64\n{}", path(20)), Says("22 vertices, 20 edges, header")),
        ("", format!("2,3,2\n{}", path(3)), Ambiguous("--header if it gives sizes")),
    ]);
}

#[test]
fn two_modes() {
    check(&[
        ("--bipartite", "1 1\n1 2\n", Reads("c1-r1 c2-r1")),
        ("--bipartite", "a b\nb c\n", Reads("c:b-r:a c:c-r:b")),
        ("--bipartite", "a x\na y\n", Reads("a-x a-y")),
        ("--bipartite", "0 1 0\n1 0 0\n0 0 1\n", Reads("c2-r1 c1-r2 c3-r3")),
        ("--bipartite", "%%MatrixMarket matrix coordinate pattern general\n1 1 1\n1 1\n", Reads("c1-r1")),
        ("--bipartite", "p edge 2 1\ne 1 2\n", Invalid("--bipartite is for")),
        ("--bipartite", "Bw\n", Invalid("--bipartite is for")),
        ("", "user_id,movie_id\n1,2\n2,3\n", Ambiguous("--bipartite")),
        ("--columns=1,2", "user_id,movie_id\n1,2\n2,3\n", Reads("1-2 2-3")),
    ]);
}

#[test]
fn sets_with_names_and_in_long_form() {
    let baskets = Reads("jam+tea egg");
    check(&[
        ("--sets", "basket_id,item\n1,tea\n2,egg\n1,jam\n", Ambiguous("--format long")),
        ("--sets", "who,product\n1,tea\n2,egg\n1,jam\n", Ambiguous("--format long")),
        (
            "--sets",
            "Member_number,Date,itemDescription\n1,2020,tea\n1,2020,jam\n2,2021,jam\n",
            Ambiguous("--format long"),
        ),
        ("--sets", "userId,movieId,rating\n1,2,5\n1,3,4\n", Ambiguous("--format long")),
        ("--sets", "order1,tea\norder2,egg\norder1,jam\n", Ambiguous("--format long")),
        ("--sets", "1 1\n1 2\n2 3\n2 5\n", Ambiguous("--format long")),
        ("--sets", "1,tea\n2,egg\n1,jam\n", Ambiguous("--format long")),
        ("--sets --format=long", "basket_id,item\n1,tea\n2,egg\n1,jam\n", baskets),
        ("--sets --format=long", "1,tea\n2,egg\n1,jam\n1,tea\n", baskets),
        ("--sets --format=long", "food,order\ntea,x\negg,y\njam,x\n", baskets),
        ("--sets --format=long", "1 1\n1 2\n2 2\n", Reads("1+2 2")),
        ("--sets --format=long", "n,order,food\n5,x,tea\n", Ambiguous("--columns")),
        ("--sets --format=long --columns=order,food", "n,order,food\n5,x,tea\n", Reads("tea")),
        ("--sets --columns=1-", "basket_id,item\n1,tea\n1,jam\n", Reads("1+tea 1+jam")),
        ("--sets", "drinks\tna\ttea\tjam\nfood\tna\tegg\n", Ambiguous("--columns 3-")),
        ("--sets", "set1,tea,jam\nset2,egg\nset3,tea\n", Ambiguous("--columns 2-")),
        ("--sets", "name,description,item1,item2\nx,hot,tea,jam\ny,cold,egg,\n", Ambiguous("\"name\"")),
        ("--sets --columns=3-", "drinks\tna\ttea\tjam\nfood\tna\tegg\n", baskets),
        ("--sets --columns=-1,3..4", "tea,x,jam,,y\negg\n", baskets),
        ("--columns=2-", "x a b\ny b c\nz a c\n", LETTERS),
    ]);
    for list in ["0-2", "3-2", "1,,2"] {
        assert!(list.parse::<tc_formats::Columns>().is_err(), "{list}");
    }
}
