//! How long a task will take, by its pace so far.

/// The first and the latest advance of a task, each as its time and the share done. Planning comes before
/// the first, and so stays out of the rate.
#[derive(Default)]
pub(super) struct Pace {
    first: Option<(f64, f64)>,
    latest: (f64, f64),
}

impl Pace {
    pub(super) fn observe(&mut self, now: f64, done: f64) {
        if done > self.done() {
            self.latest = (now, done);
            self.first.get_or_insert(self.latest);
        }
    }

    pub(super) fn done(&self) -> f64 {
        self.latest.1
    }

    /// The seconds left, if the task has been seen to advance over at least `span` seconds.
    pub(super) fn seconds_left(&self, now: f64, span: f64) -> Option<f64> {
        let ((start, first), (end, latest)) = (self.first?, self.latest);
        let seconds = (1.0 - latest) * (end - start) / (latest - first) - (now - end);
        (end - start >= span && seconds >= 0.0).then_some(seconds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rate_leaves_out_planning_and_the_time_left_runs_down_between_advances() {
        let mut pace = Pace::default();
        pace.observe(1.0, 0.0);
        pace.observe(100.0, 0.125);
        assert_eq!(pace.seconds_left(100.0, 1.0), None);
        pace.observe(104.0, 0.25);
        pace.observe(105.0, 0.25);
        assert_eq!(pace.seconds_left(105.0, 1.0), Some(23.0));
        assert_eq!(pace.seconds_left(105.0, 5.0), None);
        assert_eq!(pace.seconds_left(200.0, 1.0), None);
    }
}
