//! Sizes and times, as people write and say them.

use std::time::Duration;

use bytesize::ByteSize;

/// The bytes in a text such as `4GiB`. The error says what is expected.
pub fn parse_size(text: &str) -> Result<u64, &'static str> {
    let bytes = text.parse::<ByteSize>().ok().map(|size| size.as_u64());
    bytes.filter(|&bytes| bytes > 0).ok_or("expected a size above zero, such as 4GiB or 500MB")
}

/// Likewise a time. A bare number counts seconds.
pub fn parse_duration(text: &str) -> Result<Duration, &'static str> {
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    time.filter(|time| !time.is_zero()).ok_or("expected a time above zero, such as 90, 500ms or 1h30m")
}

/// "1 thread", or "3 threads".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Such as "1.5 MiB".
pub fn bytes(count: f64) -> String {
    if count < 1e18 { ByteSize(count as u64).display().iec().to_string() } else { format!("{count:.0e} B") }
}

/// An estimate, with no more digits than it deserves.
pub(super) fn time(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86_400.0;
    let (amount, unit) = match seconds {
        ..1e-3 => return "under 1 ms".into(),
        ..1.0 => (seconds * 1e3, "ms"),
        ..120.0 => (seconds, "s"),
        ..7200.0 => (seconds / 60.0, "minutes"),
        ..172_800.0 => (seconds / 3600.0, "hours"),
        _ if seconds < 2.0 * YEAR => (seconds / 86_400.0, "days"),
        _ => (seconds / YEAR, "years"),
    };
    match amount {
        ..10.0 => format!("{} {unit}", (amount * 10.0).round() / 10.0),
        ..1e4 => format!("{amount:.0} {unit}"),
        _ => format!("{amount:.0e} {unit}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes() {
        for (text, bytes) in [("4GiB", 4 << 30), ("1.5 gib", 3 << 29), ("500MB", 500_000_000), ("77", 77)] {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
        for text in ["", "0", "-1GiB", "lots", "4GiBs"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn durations() {
        for (text, milliseconds) in [("90", 90_000), ("0.25", 250), ("500ms", 500), ("1h30m", 5_400_000)] {
            assert_eq!(parse_duration(text), Ok(Duration::from_millis(milliseconds)), "{text}");
        }
        for text in ["", "0", "0s", "-1", "nan", "inf", "1e300", "soon"] {
            assert!(parse_duration(text).is_err(), "{text}");
        }
    }

    #[test]
    fn times() {
        let seconds = [0.0, 0.0421, 1.0, 3.26, 119.0, 600.0, 9000.0, 864_000.0, 1e8, 1e30];
        assert_eq!(
            seconds.map(time).join(", "),
            "under 1 ms, 42 ms, 1 s, 3.3 s, 119 s, 10 minutes, 2.5 hours, 10 days, 3.2 years, 3e22 years"
        );
    }
}
