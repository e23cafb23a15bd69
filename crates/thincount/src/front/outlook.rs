//! What can be said of a task in progress: its status line, and a warning if it will take long.

use std::time::{Duration, Instant};

use super::pace::Pace;
use super::quantities::{counted, time};

/// The seconds of planning after which a warning gives the best plan so far, or says that there is none. Before that, the
/// method that suits may not even have been priced.
const STALLED_AFTER: f64 = 3.0;
/// The seconds of progress from which its rate is trusted: for the bar, and for a warning.
const RATE_AFTER: f64 = 0.5;
const SURE_RATE_AFTER: f64 = 10.0;
/// The seconds from which a run is long.
const LONG: f64 = 600.0;

const BAR_WIDTH: usize = 24;

/// A stretch of work, such as reading a file or one call to a counter.
#[derive(Default)]
pub struct Task {
    /// What the status line calls it. Without one there is no status line.
    label: Option<String>,
    /// Whether it is a count, and so will get an estimate.
    is_count: bool,
}

impl Task {
    /// A task that gets no estimate.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), is_count: false }
    }

    /// A count.
    pub fn counting(label: String) -> Self {
        Self { label: Some(label), is_count: true }
    }
}

/// The planner's latest word on what is left of a task.
#[derive(Clone, Copy)]
struct Forecast {
    /// On one core.
    seconds: f64,
    /// Whether planning may yet lower them.
    is_bound: bool,
    /// The task's age when it was made.
    made: f64,
}

/// What the user has been told of the running time. Each is said once, and nothing after a later one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Told {
    /// No warning has been given.
    Nothing,
    /// A quicker plan may yet turn up.
    MayBeLong,
    /// The plan is settled.
    WillBeLong,
}

/// A task, and what is known of its running time. Times are in seconds since it began.
pub struct Outlook {
    task: Task,
    began: Instant,
    forecast: Option<Forecast>,
    pace: Pace,
}

impl Outlook {
    /// Begins a task.
    pub fn new(task: Task) -> Self {
        Self { task, began: Instant::now(), forecast: None, pace: Pace::default() }
    }

    /// Changes what the status line calls the task.
    pub fn relabel(&mut self, label: String) {
        self.task.label = Some(label);
    }

    /// Takes the seconds on one core that are left of the task, or a bound on them.
    pub fn expect(&mut self, seconds: f64, is_bound: bool) {
        self.forecast = Some(Forecast { seconds, is_bound, made: self.began.elapsed().as_secs_f64() });
    }

    /// Takes the share of the task that is `done`, and returns the time now.
    pub fn observe(&mut self, done: f64) -> f64 {
        let now = self.began.elapsed().as_secs_f64();
        self.pace.observe(now, done);
        now
    }

    /// The seconds on the clock by the forecast, if it is a bound or is none, as asked.
    fn forecast(&self, is_bound: bool, workers: usize) -> Option<f64> {
        self.forecast
            .filter(|forecast| forecast.is_bound == is_bound)
            .map(|forecast| forecast.seconds / workers as f64)
    }

    /// What to say if the task looks long, on so many threads.
    pub fn warning(&self, now: f64, workers: usize) -> Option<(Told, String)> {
        let [at_most, about] = [true, false].map(|is_bound| self.forecast(is_bound, workers));
        let measured = self.pace.seconds_left(now, SURE_RATE_AFTER).filter(|_| at_most.is_none());
        let long = |seconds: Option<f64>| {
            let seconds = seconds.filter(|&seconds| seconds >= LONG)?;
            Some(format!("roughly {} on {}", time(seconds), counted(workers, "thread", "threads")))
        };
        if let Some(time) = long(about).or_else(|| long(measured)) {
            return Some((
                Told::WillBeLong,
                format!("this will take {time}; `explain` compares the methods"),
            ));
        }
        if !self.task.is_count || about.is_some() {
            return None;
        }
        let warning = match long(at_most) {
            Some(time) if now >= STALLED_AFTER => {
                format!("unless a quicker plan turns up, this will take {time}")
            }
            None if now >= STALLED_AFTER && at_most.is_none() && self.pace.done() == 0.0 => {
                format!(
                    "this may take long: after {}, there is no progress and no estimate",
                    time(now.floor())
                )
            }
            _ => return None,
        };
        Some((Told::MayBeLong, warning))
    }

    /// The bar, the time gone and the time left, as far as they are known.
    pub fn status(&self, now: f64, workers: usize) -> String {
        let Some(label) = &self.task.label else { return String::new() };
        let (done, elapsed) = (self.pace.done(), humantime::format_duration(Duration::from_secs(now as u64)));
        let end = self
            .forecast(false, workers)
            .zip(self.forecast)
            .map(|(seconds, forecast)| forecast.made + seconds);
        let estimated = end.filter(|&end| end > now).map(|end| end - now);
        let left = self.pace.seconds_left(now, RATE_AFTER).or(estimated);
        if done == 0.0 && left.is_none() {
            return format!("{elapsed}  {label}");
        }
        let filled = ((done * BAR_WIDTH as f64) as usize).min(BAR_WIDTH);
        let bar = "█".repeat(filled) + &"░".repeat(BAR_WIDTH - filled);
        let left =
            left.map(|left| format!(", about {} left", time(left.max(1.0).round()))).unwrap_or_default();
        format!("{bar} {:>3}%  {elapsed}{left}  {label}", (100.0 * done) as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counting() -> Outlook {
        Outlook::new(Task::counting("counting".into()))
    }

    fn forecast(seconds: f64, is_bound: bool) -> Option<Forecast> {
        Some(Forecast { seconds, is_bound, made: 0.0 })
    }

    #[test]
    fn the_status_line_gains_a_bar_and_then_the_time_left() {
        let mut outlook = counting();
        assert_eq!(outlook.status(1.5, 1), "1s  counting");
        outlook.pace.observe(60.0, 0.25);
        assert_eq!(outlook.status(60.0, 1), "██████░░░░░░░░░░░░░░░░░░  25%  1m  counting");
        outlook.pace.observe(70.0, 0.5);
        assert_eq!(
            outlook.status(70.0, 1),
            "████████████░░░░░░░░░░░░  50%  1m 10s, about 20 s left  counting"
        );
    }

    #[test]
    fn a_bound_warns_only_until_a_better_plan_is_known() {
        let mut outlook = counting();
        assert_eq!(outlook.warning(2.0, 2), None);
        assert!(outlook.warning(3.5, 2).unwrap().1.contains("after 3 s, there is no progress"));
        outlook.forecast = forecast(36_000.0, true);
        assert_eq!(outlook.warning(2.0, 2), None);
        let (told, warning) = outlook.warning(3.0, 2).unwrap();
        assert!(told == Told::MayBeLong && warning.contains("5 hours on 2 threads"), "{warning}");
        outlook.forecast = forecast(1000.0, false);
        assert_eq!(outlook.warning(3.0, 2), None);
        assert_eq!(outlook.warning(3.0, 1).unwrap().0, Told::WillBeLong);
    }

    #[test]
    fn a_slow_pace_warns_though_the_estimate_was_low() {
        let mut outlook = counting();
        outlook.forecast = forecast(5.0, false);
        outlook.pace.observe(1.0, 0.001);
        outlook.pace.observe(2.0, 0.002);
        assert_eq!(outlook.warning(2.0, 1), None);
        outlook.pace.observe(21.0, 0.021);
        assert!(outlook.warning(21.0, 1).unwrap().1.contains("16 minutes"));
    }
}
