//! The words that people head their columns with.

/// Words apart by spaces. Each may be a pair, as `from/to` is.
#[derive(Clone, Copy)]
pub(crate) struct Words(&'static str);

impl Words {
    fn iter(self) -> impl Iterator<Item = &'static str> {
        self.0.split(' ')
    }

    fn pairs(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.iter().filter_map(|pair| pair.split_once('/'))
    }

    fn contains(self, word: &str) -> bool {
        self.iter().any(|own| own == word)
    }

    /// Whether a cell is one of these words, in any case and with any punctuation.
    pub(crate) fn has(self, cell: &str) -> bool {
        self.contains(&folded(cell))
    }
}

/// Names of the two ends that no one would give to other columns.
const ENDS: Words = Words(
    "source/target source/destination source/dest src/dst src/dest src/tgt src/trg src/target from/to \
     origin/destination origin/dest sender/receiver sender/recipient ego/alter regulator/target tf/target \
     subject/object quelle/ziel von/nach source/cible origen/destino",
);

/// Pairs that head the ends as often as they head something else.
const LOOSE_ENDS: Words = Words(
    "start/end head/tail tail/head parent/child child/parent left/right first/second row/col row/column \
     follower/followee citing/cited bait/prey user/item user/friend u/v i/j x/y",
);

/// What a vertex or an element is called, as in `node1` or `Item B`.
const MEMBERS: Words = Words(
    "node vertex id name label v n x col column end endpoint user person actor author character gene \
     protein interactor participant item element elem e member neighbor neighbour set",
);

/// What tells the headings of a pair apart, as in `x_a` and `x_b`, and what a third of a series would have.
const SIDES: &[[&str; 3]] = &[["a", "b", "c"], ["1", "2", "3"], ["x", "y", "z"], ["i", "j", "k"]];

/// Those who choose, and what they choose among. Their ids are numbered apart.
const MODES: [Words; 2] = [
    Words("user customer actor author student person member"),
    Words("item movie film product book paper song artist course event group"),
];

/// What a set is called, in a column that says which one a row belongs to or is.
const GROUPS: Words = Words(
    "set geneset basket cart order invoice bill receipt transaction tid session group hyperedge edge \
     cluster complex pathway term team committee",
);

pub(crate) const WEIGHTS: Words = Words("weight weights wt gewicht poids peso");

/// These may or may not be meant as weights.
const QUANTITIES: Words = Words("value count cost score distance length rating price quantity");

pub(crate) const ANNOTATIONS: Words = Words(
    "time timestamp date datetime year type kind relation interaction note notes comment comments remark \
     remarks description",
);

/// What is said of an edge or a set, and is no member of it.
const ATTRIBUTES: [Words; 3] = [WEIGHTS, QUANTITIES, ANNOTATIONS];

const NAMINGS: Words = Words("id name label title code symbol");

/// What starts the row that sums up a spreadsheet.
pub(crate) const TOTALS: Words = Words("total totals grandtotal sum summe gesamt");

const INDEXES: Words = Words("index idx unnamed0 no nr rownumber edge edgeid setid tid");

/// Lower case, with only letters and digits. No heading is long, so a long cell is cut.
pub(crate) fn folded(cell: &str) -> String {
    cell.chars()
        .take(64)
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// `FromNodeId` is `from`.
fn role(cell: &str) -> String {
    let word = folded(cell);
    let mut role = word.as_str();
    for affix in ["id", "name", "label", "node", "vertex"] {
        let shorter = role.strip_suffix(affix).or(role.strip_prefix(affix));
        role = shorter.filter(|shorter| !shorter.is_empty()).unwrap_or(role);
    }
    role.to_owned()
}

/// The stem of a heading that is one of a series, as `item` is of `Item 2` and of `item_b`.
pub(crate) fn stem(cell: &str) -> Option<String> {
    let word = folded(cell);
    let numbered = word.trim_end_matches(|character: char| character.is_ascii_digit());
    if numbered.len() < word.len() {
        return Some(numbered.to_owned()).filter(|stem| !stem.is_empty());
    }
    word.strip_suffix(['a', 'b', 'c', 'd'])
        .filter(|stem| stem.len() > 1 && MEMBERS.contains(stem))
        .map(str::to_owned)
}

/// The columns that a header plainly names as the tail and the head.
pub(crate) fn named_ends(header: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    let header = &header[..header.len().min(256)];
    let roles: Vec<_> = header.iter().map(|cell| role(cell.as_ref())).collect();
    let columns =
        |word| roles.iter().zip(0..).filter(move |(role, _)| *role == word).map(|(_, at)| at).take(8);
    let pairs = ENDS.pairs().flat_map(|(tail, head)| {
        columns(tail).flat_map(move |tail| columns(head).map(move |head| [tail, head]))
    });
    // `Source Label` goes with `Target Label`, and those give way to `Source` and `Target`.
    let affix = |column: usize| folded(header[column].as_ref()).replacen(&roles[column], "", 1);
    let by_role = pairs.min_by_key(|&[tail, head]| {
        (affix(tail) != affix(head), affix(tail) == "label", tail.min(head), tail.max(head))
    });
    // Short words occur by chance, and `col1` says nothing of its column.
    let members =
        |length| MEMBERS.iter().filter(move |word| word.len() >= length && !word.starts_with("col"));
    let stems: Vec<_> = header.iter().map(|cell| stem(cell.as_ref())).collect();
    let by_series =
        stems.iter().flatten().filter(|stem| members(2).any(|word| word == *stem)).find_map(|stem| {
            let series = (0..stems.len()).filter(|&column| stems[column].as_ref() == Some(stem));
            series.collect::<Vec<_>>().try_into().ok()
        });
    let names_members = |(pair, stem): &([usize; 2], String)| {
        members(4).any(|word| stem.contains(word))
            || ["_id", " id", "Id", "ID"].iter().any(|id| header[pair[0]].as_ref().contains(id))
    };
    let by_twins = || twins(header).into_iter().find(names_members).map(|(pair, _)| pair);
    by_role.into_iter().chain(by_series).min_by_key(|ends| ends[0].min(ends[1])).or_else(by_twins)
}

/// The pairs of headings that differ only in a side, as `x_a` and `x_b` or `from_stop` and `to_stop` do, each with
/// what they have in common. Pairs of attributes are left out.
pub(crate) fn twins(header: &[impl AsRef<str>]) -> Vec<([usize; 2], String)> {
    let words: Vec<_> = header.iter().take(64).map(|cell| folded(cell.as_ref())).collect();
    let twin = |(column, word): (usize, &String)| {
        let mut sides = SIDES.iter().copied().chain(ENDS.pairs().map(|(tail, head)| [tail, head, "?"]));
        sides.find_map(|[first, second, third]| {
            let (before, after) = word.rsplit_once(first)?;
            let find = |side| {
                words.iter().position(|other| {
                    other.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)) == Some(side)
                })
            };
            let stem = [before, after].concat();
            let is_attribute = ATTRIBUTES.into_iter().flat_map(Words::iter).any(|word| stem.ends_with(word));
            let is_sided = match first {
                "1" => stem.len() > 1 && !stem.contains(|character: char| character.is_ascii_digit()),
                _ => !stem.is_empty() && (first.len() > 1 || after.is_empty()),
            };
            (is_sided && !is_attribute && find(third).is_none()).then_some(([column, find(second)?], stem))
        })
    };
    words.iter().enumerate().filter_map(twin).collect()
}

/// Whether two cells head ids of different kinds, as `user_id` and `movie_id` do.
pub(crate) fn are_two_modes(tail: &str, head: &str) -> bool {
    let mode = |cell| MODES.iter().position(|words| words.iter().any(|word| role(cell).starts_with(word)));
    mode(tail).zip(mode(head)).is_some_and(|(one, other)| one != other)
}

/// Whether two cells head two ways to name one thing, as `stop_id` and `stop_name` or `Drug` and `Code` do.
pub(crate) fn are_one_thing(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|cell| {
        let word = folded(cell);
        NAMINGS.iter().find_map(|naming| word.strip_suffix(naming)).unwrap_or(&word).to_owned()
    });
    one == other || one.is_empty() || other.is_empty()
}

/// Whether this heads the names or numbers of sets, as `basket_id` and `InvoiceNo` do.
pub(crate) fn is_group(cell: &str) -> bool {
    let role = role(cell);
    GROUPS
        .iter()
        .any(|word| role.strip_prefix(word).is_some_and(|rest| matches!(rest, "" | "no" | "nr" | "number")))
}

/// Whether two cells read like the headings of an edge's ends.
pub(crate) fn are_ends(tail: &str, head: &str) -> bool {
    named_ends(&[tail, head]).is_some()
        || LOOSE_ENDS.contains(&[role(tail), role(head)].join("/"))
        || (is_member(tail) && is_member(head))
        || tail.strip_suffix("_a").is_some_and(|stem| head.strip_suffix("_b") == Some(stem))
}

pub(crate) fn is_member(cell: &str) -> bool {
    let word = stem(cell).unwrap_or_else(|| role(cell));
    let singular = word.strip_suffix('s').unwrap_or(&word);
    MEMBERS.contains(singular) && cell.len() > 1
}

pub(crate) fn is_attribute(cell: &str) -> bool {
    ATTRIBUTES.iter().any(|words| words.has(cell))
}

/// Whether this heads a column of row numbers.
pub(crate) fn is_index(cell: &str) -> bool {
    folded(cell).is_empty() || INDEXES.has(cell)
}

/// Whether this is a word for any kind of column.
pub(crate) fn is_heading(cell: &str) -> bool {
    is_member(cell) || is_attribute(cell) || is_group(cell) || (cell.len() > 1 && is_index(cell))
}

/// Whether two names look to be of one kind: both single letters, or like `v1` and `v27`.
pub(crate) fn alike(one: &str, other: &str) -> bool {
    let is_letter = |name: &str| name.chars().nth(1).is_none() && name.starts_with(char::is_alphabetic);
    let same_case = one.starts_with(char::is_lowercase) == other.starts_with(char::is_lowercase);
    (is_letter(one) && is_letter(other) && same_case)
        || stem(one).is_some_and(|shared| stem(other) == Some(shared))
}
