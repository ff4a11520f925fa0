use super::*;

#[test]
fn delimiters_marks_titles_and_headers_do_not_change_the_numbers() {
    let tables = [
        "1.5,-2\n0,4",
        "1,5;-2\r\n0;4\r\n",
        "sep=;\n1,5;-2;;\n0;4;;\n;;;",
        "\"1,5\",\"-2\"\n\"0\",\"4\"",
        "\t1,5\t−2\n\t0\t4",
        "1,5 -2,0\n0,0 4,0",
        " 1.5D0\u{a0}-2;\n 0 4;",
        "# saved by a script\nTable 1\n\npos,vel\n1.5,-2\n0,4",
        ",0,1\n0,1.5,-2\n1,0,4",
        ",a,b\n0,1.5,-2\n1,0,4",
        "0,1\n1.5,-2.0\n0.0,4.0",
        "     0    1\n0  1.5 -2.0\n1  0.0  4.0",
        "| a | b |\n|---|---|\n| 1.5 | -2 |\n| 0 | 4 |",
    ];
    for table in tables {
        reads(table, "_=[1.5 -2;0 4]");
    }
}

#[test]
fn thousands_are_read_only_where_the_decimal_mark_is_certain() {
    reads("1,234.5\t2", "_=[1234.5 2]");
    reads("1.234,5;2 000", "_=[1234.5 2000]");
    warns(&reads("1,234\t0.5", "_=[1234 0.5]"), "read as 1234");
    refuses("1,234\t2,345", "decimals or thousands");
    refuses("1.5\t2\n3\t4,5", "line 2: `1.5` and `4,5` use different decimal marks");
}

#[test]
fn one_comma_a_line_is_never_guessed_silently() {
    reads("0,01\n2\n-0,5", "_=[0.01;2;-0.5]");
    reads("0,1\n-2,-3", "_=[0 1;-2 -3]");
    refuses("1,5\n2,5", "line 1: `1,5` may be two integers or one number");
    let found = read_bytes(b"1,5\n2,5", Some("A.CSV")).unwrap();
    assert_eq!(summary(&found), "_=[1 5;2 5]");
    warns(&found, "two columns");
}

#[test]
fn headers_and_labels_name_the_signals() {
    assert_eq!(reads("x [m],v [m/s]\n1.5,2\n3,4", "_=[1.5 2;3 4]").state_names, ["x [m]", "v [m/s]"]);
    assert!(reads("x1\tx2\n1\t2\n3\t4", "_=[1 2;3 4]").state_names.is_empty());
    let found = reads("\tforce\npos\t0\nvel\t1", "_=[0;1]");
    assert_eq!((found.state_names, found.input_names), (vec!["pos".into(), "vel".into()], vec!["force".into()]));
}

#[test]
fn titled_blocks_are_separate_matrices() {
    reads("A\n1\t2\n3\t4\n\nB\n5\n6", "A=[1 2;3 4] B=[5;6]");
    warns(&reads("1 2\n3 4\n\n5 6", "_=[1 2;3 4;5 6]"), "above line 4");
}

#[test]
fn a_damaged_cell_is_refused_with_its_place() {
    refuses("1 2 3\n4 5", "line 2: column 3 is empty or missing");
    refuses("1.5,,3\n4,5,6", "line 1: column 2 is empty");
    refuses("\n\n1\t2\n3\t#DIV/0!", "line 4: `#DIV/0!` in column 2");
    refuses("1\tabc\n3\t4", "line 1: `abc`");
    refuses("1\t2\nx\t4", "line 2: `x`");
    refuses("1\t2\n3\tNaN", "line 2: `NaN`");
    refuses("1\t2\t...\t9\n1\t2\t...\t9", "left out");
    refuses("1+2i,3\n4,5", "complex");
}

#[test]
fn a_first_row_that_happens_to_count_is_kept() {
    reads("0,1\n-2.5,-0.5", "_=[0 1;-2.5 -0.5]");
    reads("x,v\n0,1\n-2.5,-0.5\n1.5,2.5", "_=[0 1;-2.5 -0.5;1.5 2.5]");
}
