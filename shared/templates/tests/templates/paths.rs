use ontomill_templates::path::{MAX_LINES, Operand, Statement, parse, print};

#[test]
fn every_form_is_printed_as_it_is_read() {
    let text = "-- a comment\nPart\n\nPart.name = 'it''s -- here' -- why\nPart.id = @id\n\
        Part.size = metres(@size)\n%^whole = Part%\n^whole.members -> $wheel.wheel\n\
        /wheel(name='front', axle=^whole, owner=@owner, of=Part)/\n/nothing()/\n";
    let lines = parse(text);
    assert!(!format!("{lines:?}").contains("Unreadable"), "{lines:?}");
    assert_eq!(print(&lines), text);
    let Statement::Assign { value, .. } = &lines[3].statement else {
        panic!("{:?}", lines[3]);
    };
    assert_eq!(*value, Operand::Text("it's -- here".into()));
}

#[test]
fn a_path_as_people_type_it_reads_like_a_clean_one() {
    let typed = "\u{FEFF}  Part \r\n\tPart . mass=-1.5e3\r\n% ^a=Part %\r/t(\n  a = @x, -- first\n  b='y'\n)/\nPart";
    let lines = parse(typed);
    assert_eq!(
        print(&lines),
        "Part\nPart.mass = '-1.5e3'\n%^a = Part%\n/t(a=@x, b='y')/ -- first\nPart\n"
    );
    assert_eq!(
        Vec::from_iter(lines.iter().map(|it| it.number)),
        [1, 2, 3, 4, 8]
    );
}

#[test]
fn a_bad_line_is_kept_and_spoils_no_other() {
    for (bad, reason) in [
        ("Part.name = 'open", "no closing quote"),
        ("Part.name = ‘curly’", "straight quotes"),
        ("Part.name 'x'", "Expected = or ->"),
        ("%^a = Part", "Expected “%” at the end"),
        ("/t(a=@x,", "the name of an input"),
        ("/t(a=@x b=@y)/", "a comma or )"),
        ("@input.name = 'x'", "Expected an entity"),
        ("Part.a -> B C", "the end of the line"),
    ] {
        let text = format!("{bad}\nPart.name = 'x'\n");
        let lines = parse(&text);
        assert!(format!("{:?}", lines[0]).contains(reason), "{:?}", lines[0]);
        assert!(
            matches!(lines[1].statement, Statement::Assign { .. }),
            "{bad}"
        );
        assert_eq!(print(&lines), text);
    }
}

#[test]
fn an_overlong_path_is_refused_and_kept() {
    let text = "Part\n".repeat(MAX_LINES + 1);
    let lines = parse(&text);
    assert_eq!(lines.len(), 1);
    assert_eq!(print(&lines), text);
}

#[test]
fn printing_any_text_keeps_its_statements() {
    let pieces = [
        "Part",
        "é",
        ".",
        "=",
        "->",
        "--",
        "'",
        "''",
        "@",
        "^",
        "$",
        "%",
        "/",
        "(",
        ")",
        ",",
        " ",
        "\n",
        "a",
        "1",
        "/t(",
        "a=",
        ")/",
        "Part.a = ",
    ];
    let statements = |text: &str| Vec::from_iter(parse(text).into_iter().map(|it| it.statement));
    for seed in 0..5_000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = String::from_iter((0..random.usize(..12)).filter_map(|_| random.choice(pieces)));
        assert_eq!(
            statements(&print(&parse(&text))),
            statements(&text),
            "{text:?}"
        );
    }
}
