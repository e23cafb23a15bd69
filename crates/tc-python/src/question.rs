//! A count that is fully described, and the ways to get its answer.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use tc_subgraph::Breakdown;
use thincount::front::{ALL, MethodTable, Patterns, Series, Several, Task, launcher_shard};
use thincount::work::{self, Caption, Event, Merged, Schema, Section, Storage, Subject, Work};
use thincount::{BigInt, Control, Generator, SetFunction};

use crate::answer::Answer;
use crate::census::Census;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::run::Run;
use crate::sets::{Family, SetFunctions};

/// A [`Subject`] that owns its input.
enum Asked {
    Copies {
        patterns: Patterns,
        host: Arc<thincount::Graph>,
        breakdown: Breakdown,
        options: tc_subgraph::Options,
    },
    Packings {
        family: Arc<thincount::Family>,
        sizes: Series,
        is_all: bool,
        per_set: bool,
        options: tc_packings::Options,
    },
    Graphlets {
        census: Arc<work::Census>,
        host: Arc<thincount::Graph>,
        method: tc_subgraph::Method,
    },
    Triples {
        functions: Arc<[SetFunction]>,
        options: tc_triples::Options,
    },
}

#[pyclass(frozen, module = "thincount._native")]
#[derive(Clone)]
pub(crate) struct Question {
    asked: Arc<Asked>,
    is_summed: bool,
}

#[derive(FromPyObject)]
enum Pattern<'py> {
    /// A generator, or several sizes of one.
    Text(String),
    Labelled(String, Bound<'py, Graph>),
}

/// A dict with these keys.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Matching {
    embeddings: bool,
    induced: bool,
    weighted: bool,
    source: Option<u32>,
    target: Option<u32>,
    method: String,
    triples: String,
}

#[pymethods]
impl Question {
    #[staticmethod]
    fn copies(
        py: Python,
        patterns: Vec<Pattern>,
        host: &Graph,
        per: Option<&str>,
        matching: Matching,
        is_summed: bool,
    ) -> Result<Self> {
        let breakdown = match per {
            None => Breakdown::Total,
            Some("vertex") => Breakdown::PerVertex,
            Some("edge" | "edge_orbit") => Breakdown::PerEdge,
            Some("pair") => Breakdown::PerPair,
            Some("orbit") => Breakdown::PerOrbit,
            Some(other) => return Err(Error::invalid(format!("there is no count per {other:?}"))),
        };
        let mut options =
            tc_subgraph::Options::default().embeddings(matching.embeddings).induced(matching.induced);
        (options.from, options.to) = (matching.source, matching.target);
        options.weighted = matching.weighted;
        options.edge_orbits = per == Some("edge_orbit");
        let options = options.method(matching.method.parse()?).triples(matching.triples.parse()?);
        let (patterns, host) = (gather(py, patterns, &host.graph)?, Arc::clone(&host.graph));
        Ok(Self { asked: Asked::Copies { patterns, host, breakdown, options }.into(), is_summed })
    }

    #[staticmethod]
    fn graphlets(census: &Census, host: &Graph, method: &str) -> Result<Self> {
        let (census, host) = (Arc::clone(&census.0), Arc::clone(&host.graph));
        Ok(Self {
            asked: Asked::Graphlets { census, host, method: method.parse()? }.into(),
            is_summed: false,
        })
    }

    #[staticmethod]
    fn packings(
        sizes: &str,
        family: &Family,
        per_set: bool,
        ordered: bool,
        methods: (String, String),
        is_summed: bool,
    ) -> Result<Self> {
        let (family, is_all) = (Arc::clone(&family.0), sizes == ALL);
        let sizes = match is_all {
            true => Series::up_to(1, tc_packings::planning::Packings::most_members(&family), ALL)?,
            false => Series::parse(sizes, sizes)?,
        };
        let options = tc_packings::Options::default().ordered(ordered);
        let options = options.method(methods.0.parse()?).triples(methods.1.parse()?);
        Ok(Self { asked: Asked::Packings { family, sizes, is_all, per_set, options }.into(), is_summed })
    }

    #[staticmethod]
    fn triples(functions: &SetFunctions, method: &str, gamma: Option<f64>) -> Result<Self> {
        let mut options = tc_triples::Options::default().method(method.parse()?);
        options.gamma = gamma;
        Ok(Self {
            asked: Asked::Triples { functions: Arc::clone(&functions.0), options }.into(),
            is_summed: false,
        })
    }

    /// Each section's label, and how many factors of the weights' scale one of its terms has.
    #[getter]
    fn sections(&self) -> Vec<(String, usize)> {
        match &*self.asked {
            Asked::Copies { patterns, .. } => patterns
                .labels
                .iter()
                .cloned()
                .zip(patterns.graphs.iter().map(thincount::Graph::edge_count))
                .collect(),
            Asked::Packings { sizes, .. } => {
                sizes.numbers.iter().map(|&size| (size.to_string(), size)).collect()
            }
            Asked::Graphlets { census, .. } => {
                census.graphlets.iter().map(|own| (own.name.clone(), own.graph.edge_count())).collect()
            }
            Asked::Triples { .. } => vec![("triples".into(), 1)],
        }
    }

    /// Whether there are several sections, or could have been.
    #[getter]
    fn is_series(&self) -> bool {
        match &*self.asked {
            Asked::Copies { patterns, .. } => patterns.is_series,
            Asked::Packings { sizes, .. } => !sizes.is_plain,
            Asked::Graphlets { .. } => true,
            Asked::Triples { .. } => false,
        }
    }

    /// Where each run of sections that stands for all sizes starts and ends.
    #[getter]
    fn open_ended(&self) -> Vec<(usize, usize)> {
        match &*self.asked {
            Asked::Copies { patterns, .. } => {
                patterns.open_ended.iter().map(|(run, _)| (run.start, run.end)).collect()
            }
            Asked::Packings { sizes, is_all: true, .. } => vec![(0, sizes.numbers.len())],
            _ => Vec::new(),
        }
    }

    /// For each section, what is behind each column of a count per orbit: vertices, or the ends of edges.
    fn orbits(&self) -> Result<Vec<Vec<Vec<u32>>>> {
        Ok(self.subject().schema()?.sections.iter().map(|section| section.orbits().to_vec()).collect())
    }

    fn answer(&self, run: Run) -> Result<Answer> {
        let (this, storage) = (self.clone(), run.storage(None)?);
        run.perform(Task::counting("counting".into()), move |context| {
            let subject = this.subject();
            if matches!(subject, Subject::Copies { breakdown: Breakdown::PerPair, .. })
                && storage.checkpoint.is_none()
            {
                return Answer::of_pairs(&subject, &context.control);
            }
            let (schema, sections) =
                this.count(&storage, 0, &context.control, &|event| context.hear(event))?;
            Answer::new(&schema, sections)
        })
    }

    /// Does one shard, `I/N` or `auto`, and returns its file in the folder. The weights were scaled by 10^`places`.
    fn share(&self, shard: &str, folder: PathBuf, places: u32, run: Run) -> Result<PathBuf> {
        let shard = if shard == "auto" { launcher_shard() } else { shard.parse() };
        let shard = shard.map_err(|fault| Error::invalid(format!("`shard`: {fault}")))?;
        let (this, storage) = (self.clone(), run.storage(Some((shard, folder)))?);
        run.perform(Task::counting(format!("counting share {shard}")), move |context| {
            let file = OnceLock::new();
            this.count(&storage, places, &context.control, &|event| match event {
                Event::Shared(_, path) => _ = file.set(path.to_owned()),
                _ => context.hear(event),
            })?;
            Ok(file.into_inner().expect("a share that is done tells its file"))
        })
    }

    fn merge(&self, folder: PathBuf, run: Run) -> Result<Answer> {
        let this = self.clone();
        run.perform(Task::new("merging"), move |_| {
            let Merged { schema, answers, .. } = Merged::of(&this.subject(), &folder)?;
            Answer::new(&schema, answers)
        })
    }

    /// Draws the totals, each over its label. `across` says what the labels are.
    fn plot(
        &self,
        path: PathBuf,
        title: String,
        across: String,
        points: Vec<(String, BigInt)>,
    ) -> Result<()> {
        let (labels, totals): (_, Vec<_>) = points.into_iter().unzip();
        let schema = Schema { caption: Some(Caption { title, across, labels }), ..self.subject().schema()? };
        Ok(crate::plot::draw(&path, &schema, &totals)?)
    }

    /// The tables of methods, each with its label, as text and as JSON: one for a census, and otherwise one a section.
    fn explain(&self, run: Run) -> Result<Vec<(String, String, String)>> {
        let (this, storage) = (self.clone(), run.storage(None)?);
        run.perform(Task::new("planning"), move |context| {
            let (subject, planning) = (this.subject(), storage.planning(&context.control));
            let describe =
                |label, table: MethodTable| (label, table.to_string(), serde_json::json!(table).to_string());
            if matches!(subject, Subject::Graphlets { .. }) {
                return Ok(vec![describe("graphlets".into(), MethodTable::of_whole(&subject, &planning)?)]);
            }
            let sections = this.sections().into_iter().zip(subject.compare(&planning, true)?);
            sections
                .map(|((label, _), own)| Ok(describe(label, MethodTable::new(own?, planning.memory()))))
                .collect()
        })
    }
}

impl Question {
    fn subject(&self) -> Subject<'_> {
        let is_summed = self.is_summed;
        match &*self.asked {
            &Asked::Copies { ref patterns, ref host, breakdown, ref options } => Subject::Copies {
                patterns: &patterns.graphs,
                host,
                breakdown,
                options: options.clone(),
                is_summed,
            },
            &Asked::Packings { ref family, ref sizes, per_set, ref options, .. } => Subject::Packings {
                family,
                sizes: sizes.numbers.clone(),
                per_set,
                options: options.clone(),
                is_summed,
            },
            Asked::Graphlets { census, host, method } => {
                Subject::Graphlets { census: Arc::clone(census), host, method: *method }
            }
            Asked::Triples { functions, options } => Subject::Triples {
                functions: [0, 1, 2].map(|index| &functions[index]),
                options: options.clone(),
            },
        }
    }

    /// What `thincount merge` would print from a share. Vertices and elements go by their positions.
    fn schema(&self, subject: &Subject, places: u32, planning: &Control) -> Result<Schema> {
        let open_ended = self.open_ended().into_iter().map(|(start, end)| start..end).collect();
        let mut schema =
            Schema { is_series: self.is_series(), open_ended, ..subject.schema_within(planning)? };
        if places > 0 {
            schema.places =
                self.sections().iter().map(|&(_, factors)| places.saturating_mul(factors as u32)).collect();
        }
        for (section, (own, _)) in schema.sections.iter_mut().zip(self.sections()) {
            if let Section::Pattern { label, .. } = section {
                *label = own;
            }
        }
        Ok(schema)
    }

    /// The numbers of each section, with what they stand for. A share has none.
    fn count(
        &self,
        storage: &Storage,
        places: u32,
        control: &Control,
        listener: &(dyn Fn(Event) + Sync),
    ) -> Result<(Arc<Schema>, Vec<Vec<BigInt>>)> {
        let (subject, mut sections) = (self.subject(), Vec::new());
        let schema = Arc::new(self.schema(&subject, places, &storage.planning(control))?);
        storage.prepare()?;
        Work::new(&subject, Arc::clone(&schema), storage, control.clone()).listener(listener).run(
            &mut |_, counts| {
                sections.push(counts);
                Ok::<_, Error>(())
            },
        )?;
        Ok((schema, sections))
    }
}

/// The patterns, with every range spelt out, and all sizes as far as the host needs them.
fn gather(py: Python, given: Vec<Pattern>, host: &thincount::Graph) -> Result<Patterns> {
    let mut patterns = Patterns::new(host.is_directed());
    for pattern in given {
        match pattern {
            Pattern::Labelled(label, graph) => patterns.add(label, (*graph.get().graph).clone())?,
            Pattern::Text(text) => match Several::parse(&text)? {
                Some(several) => py.detach(|| patterns.add_several(&several))?,
                None => _ = patterns.add_generated(&text, &text.parse::<Generator>()?)?,
            },
        }
    }
    Ok(if patterns.open_ended.is_empty() { patterns } else { py.detach(|| patterns.for_host(host))? })
}
