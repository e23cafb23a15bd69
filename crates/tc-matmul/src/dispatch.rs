//! Chooses the route and the encoding with the least estimated time, and runs them.
//!
//! There are no fixed cut-offs. The estimates are in [`limbs::Plan`], [`residues::Plan`] and
//! [`schoolbook::cycles`], and count cycles of the core on which the kernels' rates were measured.

use crate::job::Job;
use crate::kernel::{Kernel, Spec, float, portable};
#[cfg(target_arch = "x86_64")]
use crate::kernel::{avx2, avx512};
use crate::residues::Residue;
use crate::sink::{CheckedSink, Sink};
use crate::{Encoding, Error, Options, Report, Route, direct, limbs, norms, residues, schoolbook};

/// The cycles of a product whose planning costs nothing by comparison.
const LARGE: f64 = 1e7;

type DriverFn<P> = fn(&Job, &P, &mut dyn Sink) -> Result<u64, Error>;
type DirectFn = fn(&Job, u64, &mut [u64]) -> Result<(), Error>;

/// A kernel with the drivers compiled for it.
struct Backend {
    spec: Spec,
    is_available: fn() -> bool,
    limbs: DriverFn<limbs::Plan>,
    residues: Option<DriverFn<residues::Plan>>,
    direct: Option<DirectFn>,
}

/// The first that fits takes a [`direct`] product.
///
/// A `static` would have the unit tests compile every driver again, although they use one.
const BACKENDS: &[Backend] = &[
    #[cfg(target_arch = "x86_64")]
    Backend::with_residues::<avx512::Vnni8>().and_direct::<avx512::Vnni8>(),
    #[cfg(target_arch = "x86_64")]
    Backend::with_residues::<avx512::Vnni16>().and_direct::<avx512::Vnni16>(),
    #[cfg(target_arch = "x86_64")]
    Backend::new::<avx512::Ifma>().and_direct::<avx512::Ifma>(),
    #[cfg(target_arch = "x86_64")]
    Backend::new::<avx512::Vpopcnt>(),
    #[cfg(target_arch = "x86_64")]
    Backend::with_residues::<avx2::Madd>().and_direct::<avx2::Madd>(),
    #[cfg(target_arch = "x86_64")]
    Backend::new::<avx2::Popcount>(),
    Backend::new::<float::Float>(),
    Backend::with_residues::<portable::Madd>(),
    Backend::new::<portable::Popcount>(),
];

impl Backend {
    const fn new<K: Kernel>() -> Self {
        Self {
            spec: K::SPEC,
            is_available: || K::detect().is_some(),
            limbs: limbs::run::<K>,
            residues: None,
            direct: None,
        }
    }

    const fn with_residues<K: Kernel<Digit: Residue, Sum = i32>>() -> Self {
        Self { residues: Some(residues::run::<K>), ..Self::new::<K>() }
    }

    #[cfg(target_arch = "x86_64")]
    const fn and_direct<K: Kernel>(self) -> Self {
        Self { direct: Some(direct::run::<K>), ..self }
    }

    fn is_open(&self, options: &Options) -> bool {
        options.route.is_none_or(|route| route == self.spec.route) && (self.is_available)()
    }
}

impl Route {
    /// The routes that this CPU can run.
    ///
    /// ```
    /// use tc_matmul::Route;
    ///
    /// assert!(Route::available().any(|route| route == Route::Portable));
    /// ```
    pub fn available() -> impl Iterator<Item = Self> {
        let kernels = BACKENDS.iter().filter(|backend| (backend.is_available)());
        kernels.map(|backend| backend.spec.route).chain([Self::Schoolbook])
    }
}

/// A way to run a job.
pub(crate) struct Choice {
    pub(crate) cycles: f64,
    route: Route,
    method: Method,
}

#[allow(clippy::large_enum_variant, reason = "a small product would notice an allocation")]
enum Method {
    Limbs(DriverFn<limbs::Plan>, limbs::Plan),
    Residues(DriverFn<residues::Plan>, residues::Plan),
    Schoolbook,
}

/// The fastest way that the options allow, if there is one that takes fewer than `limit` cycles.
pub(crate) fn choose(job: &Job, options: &Options, mut limit: f64) -> Result<Choice, Error> {
    if let Some(route) = options.route.filter(|&route| Route::available().all(|available| available != route))
    {
        return Err(Error::Unavailable(route));
    }
    let with_limbs = options.encoding != Some(Encoding::Residues) && !options.strassen.is_forced(job.shape());
    let with_residues = options.encoding != Some(Encoding::Limbs);
    let mut best = None;
    if with_limbs && let Some(search) = limbs::Search::new(job) {
        // The most promising kernel goes first, as its estimate rules out most of the others.
        let mut floors: [f64; BACKENDS.len()] = std::array::from_fn(
            #[inline(always)]
            |index| search.floor(&BACKENDS[index].spec),
        );
        while let Some(index) = take_least(&mut floors, limit) {
            let backend = &BACKENDS[index];
            if backend.is_open(options)
                && let Some(plan) = search.best(&backend.spec, limit)
            {
                limit = plan.cycles;
                let (route, method) = (backend.spec.route, Method::Limbs(backend.limbs, plan));
                best = Some(Choice { cycles: limit, route, method });
            }
        }
    }
    for backend in BACKENDS {
        if let Some(driver) = backend.residues.filter(|_| with_residues && backend.is_open(options))
            && let Some(plan) = residues::Plan::best(job, &backend.spec, options.strassen, limit)
        {
            limit = plan.cycles;
            best = Some(Choice {
                cycles: limit,
                route: backend.spec.route,
                method: Method::Residues(driver, plan),
            });
        }
    }
    let with_schoolbook = with_limbs && options.route.is_none_or(|route| route == Route::Schoolbook);
    let schoolbook = schoolbook::cycles(job).filter(|&cycles| with_schoolbook && cycles < limit);
    let schoolbook =
        schoolbook.map(|cycles| Choice { cycles, route: Route::Schoolbook, method: Method::Schoolbook });
    schoolbook.or(best).ok_or(Error::Unsupported)
}

/// The index of the least value, if that is below `limit`. The value becomes infinite.
fn take_least(values: &mut [f64], limit: f64) -> Option<usize> {
    let index = (1..values.len()).fold(0, |least, i| if values[i] < values[least] { i } else { least });
    (std::mem::replace(&mut values[index], f64::INFINITY) < limit).then_some(index)
}

impl Choice {
    pub(crate) fn run(&self, job: &Job, sink: &mut dyn Sink) -> Result<Report, Error> {
        let sink: &mut dyn Sink =
            if cfg!(debug_assertions) { &mut CheckedSink::new(sink, job.lower) } else { sink };
        let report = Report { route: self.route, ..Report::EMPTY };
        Ok(match &self.method {
            Method::Limbs(driver, plan) => {
                Report { planes: plan.planes(), operations: driver(job, plan, sink)?, ..report }
            }
            Method::Residues(driver, plan) => Report {
                encoding: Encoding::Residues,
                planes: plan.planes(),
                strassen_levels: plan.levels,
                operations: driver(job, plan, sink)?,
                ..report
            },
            Method::Schoolbook => {
                Report { planes: 1, operations: schoolbook::run(job, self.cycles, sink)?, ..report }
            }
        })
    }
}

/// Runs a job in the fastest way that the options allow.
pub(crate) fn run(job: &Job, options: &Options, sink: &mut dyn Sink) -> Result<Report, Error> {
    let choice = choose(job, options, f64::INFINITY)?;
    // A large product is worth a closer bound, if the one it is likely to get would more than pay for itself.
    let limit = choice.cycles - norms::cycles(job);
    if choice.cycles > LARGE
        && let Some(norm_bits) = norms::likely_bits(job)
        && choose(&Job { norm_bits, ..*job }, options, limit).is_ok()
    {
        let job = &Job { norm_bits: norms::bits(job)?, ..*job };
        return choose(job, options, f64::INFINITY)?.run(job, sink);
    }
    choice.run(job, sink)
}

/// Sets `result` to a modular job's product with no plan, if that is possible and the options leave the way open.
pub(crate) fn run_direct(job: &Job, options: &Options, result: &mut [u64]) -> Option<Result<Report, Error>> {
    let modulus =
        job.modulus.filter(|_| options.encoding.is_none() && !options.strassen.is_forced(job.shape()))?;
    let (driver, route) = BACKENDS.iter().find_map(|backend| {
        let driver =
            backend.direct.filter(|_| direct::fits(job, &backend.spec) && backend.is_open(options))?;
        Some((driver, backend.spec.route))
    })?;
    let report = Report { route, planes: 1, operations: job.shape().volume() as u64, ..Report::EMPTY };
    Some(driver(job, modulus, result).map(|()| report))
}
