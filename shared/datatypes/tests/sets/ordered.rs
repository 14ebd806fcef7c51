use crate::{assert_divides, assert_values, minus, set, size};

fn between(datatype: &str, ends: &str, low: &str, high: &str) -> String {
    format!("{datatype}; min{ends} {low}; max{ends} {high}")
}

#[test]
fn integers_are_discrete_and_other_numbers_dense() {
    let open = |datatype| between(datatype, "Exclusive", "rational:-3/2", "integer:1");
    assert_values(&set(&open("integer")), &["integer:-1", "integer:0"]);
    assert_eq!(size(&set(&open("decimal"))), None);
    assert_eq!(size(&minus(&open("real"), "rational")), None);
    assert_eq!(size(&minus("byte", "unsignedLong")), Some(128));
    assert_eq!(size(&set("long")), None);

    let third = |datatype| between(datatype, "Inclusive", "rational:1/3", "rational:1/3");
    assert_values(&set(&third("real")), &["rational:1/3"]);
    assert!(set(&third("decimal")).is_empty());

    let huge = |last| format!("integer:1{}{last}", "0".repeat(100));
    let range = between("positiveInteger", "Exclusive", &huge(1), &huge(3));
    assert_values(&set(&range), &[&huge(2)]);
}

#[test]
fn floats_are_finite_with_two_zeros_and_an_unordered_nan() {
    let float = |ends, low, high| set(&between("float", ends, low, high));
    assert_values(
        &float("Inclusive", "float:0", "float:-0"),
        &["float:0", "float:-0"],
    );
    assert!(float("Exclusive", "float:-0", "float:1.4e-45").is_empty());
    assert_values(
        &float("Exclusive", "float:1", "float:1.0000002"),
        &["float:1.0000001"],
    );
    assert_values(
        &minus("double", "double; minInclusive double:-INF"),
        &["double:NaN"],
    );
    assert_values(
        &set("double; minExclusive double:1.7976931348623157e308"),
        &["double:INF"],
    );
    assert!(set("float; maxInclusive float:NaN").is_empty());
}

#[test]
fn booleans_and_short_binaries_are_counted() {
    assert_values(&set("boolean"), &["boolean:true", "boolean:false"]);
    assert_values(&set("base64Binary; length integer:0"), &["base64Binary:"]);
    assert_eq!(size(&set("hexBinary; maxLength integer:1")), Some(257));
    assert_eq!(size(&set("hexBinary; length integer:99999999999")), None);
}

#[test]
fn an_instant_is_a_value_in_each_time_zone() {
    let noon = "dateTime:2000-01-01T12:00:00Z";
    let instant = between("dateTime", "Inclusive", noon, noon);
    assert_eq!(size(&set(&instant)), Some(2 * 14 * 60 + 1));
    assert_divides(
        &instant,
        &["dateTime:2000-01-01T06:30:00-05:30"],
        &["dateTime:2000-01-01T12:00:00"],
    );
    let local = "dateTime:2000-01-01T12:00:00";
    assert_values(
        &set(&between("dateTime", "Inclusive", local, local)),
        &[local],
    );
    let soon = "dateTime:2000-01-01T12:00:00.000000000000000001Z";
    assert_eq!(
        size(&set(&between("dateTime", "Exclusive", noon, soon))),
        None
    );
}

#[test]
fn a_time_without_a_zone_compares_only_beyond_fourteen_hours() {
    assert_divides(
        "dateTime; minInclusive dateTime:2000-01-01T00:00:00Z",
        &["dateTime:2000-01-01T14:00:00.1"],
        &["dateTime:2000-01-01T14:00:00"],
    );
    assert_divides(
        "dateTimeStamp; maxInclusive dateTime:2000-01-01T14:00:00",
        &["dateTime:1999-12-31T23:59:59Z"],
        &[
            "dateTime:2000-01-01T00:00:00Z",
            "dateTime:1900-01-01T00:00:00",
        ],
    );
}

#[test]
fn dates_are_discrete() {
    let dates = |low, high| set(&between("date", "Inclusive", low, high));
    let (west, east) = ("date:1900-01-01-12:00", "date:1900-01-02+12:00");
    assert_values(&dates(west, east), &[west, east]);
    let (first, second) = ("date:1900-02-28", "date:1900-03-01");
    assert_values(&dates(first, second), &[first, second]);
}
