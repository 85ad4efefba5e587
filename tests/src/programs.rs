//! One program of any length, line for line in each language and in Python.

/// Functions `f0` to `f{count - 1}`, each calling two earlier ones. The last line names the last.
pub fn chain(language: &str, count: usize) -> String {
    let line = |i: usize| {
        let body = match i {
            0 => "x".into(),
            _ => format!("f{}(x + {i}) * f{}(x)", i - 1, i / 2),
        };
        match language {
            "python" => format!("def f{i}(x: int) -> int: return {body}\n"),
            "flang" => format!("fun f{i} (x : Integer) -> Integer = {body};\n"),
            "trfae" | "tafae" => format!("def f{i}(x: Number): Number = {body};\n"),
            "tifae" => format!("val f{i} = x => {body};\n"),
            _ => format!("val f{i} = (x: Number) => {body};\n"),
        }
    };
    (0..count).map(line).chain([format!("f{}\n", count - 1)]).collect()
}
