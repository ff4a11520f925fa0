//! Jupyter notebooks: their code cells, joined into one script.

use serde_json::Value;

/// Cell magics after which the rest of the cell still runs as ordinary code.
const TRANSPARENT_MAGICS: &[&str] = &["%%time", "%%capture"];
/// Line magics that can set any variable.
const LOADING_MAGICS: &[&str] = &["%run", "%load", "%store", "%reset", "%time", "%xdel"];

pub struct Notebook {
    pub code: String,
    /// The file extension of a script in the notebook's language.
    pub extension: &'static str,
    /// Whether its cells were last run in another order than they stand in.
    pub ran_out_of_order: bool,
}

/// `None` if the document is no notebook, and an error if its language is not read.
pub fn read(document: &Value) -> Option<Result<Notebook, String>> {
    let cells = document.get("nbformat").and(document.get("cells"))?.as_array()?;
    let places = ["/metadata/kernelspec/language", "/metadata/language_info/name"];
    let language = places.iter().find_map(|place| document.pointer(place)?.as_str()).unwrap_or("python");
    let extension = match language.to_lowercase().trim_end_matches(|c: char| c.is_ascii_digit()) {
        "python" => "py",
        "julia" => "jl",
        "matlab" | "octave" => "m",
        _ => return Some(Err("only notebooks in Python, Julia, MATLAB and Octave are read".into())),
    };
    let cells: Vec<&Value> = cells.iter().filter(|cell| cell["cell_type"] == "code").collect();
    let mut code = String::new();
    for cell in &cells {
        let source: String = match &cell["source"] {
            Value::Array(pieces) => pieces.iter().filter_map(Value::as_str).collect(),
            whole => whole.as_str().unwrap_or_default().into(),
        };
        let is_foreign = source.starts_with("%%") && !TRANSPARENT_MAGICS.iter().any(|magic| source.starts_with(magic));
        for line in source.lines() {
            if extension != "py" {
                code += line;
            } else if !is_foreign {
                code += &without_magic(line);
            }
            code.push('\n');
        }
    }
    let counts = cells.iter().filter_map(|cell| cell["execution_count"].as_u64());
    Some(Ok(Notebook { code, extension, ran_out_of_order: !counts.is_sorted() }))
}

fn without_magic(line: &str) -> String {
    let code = line.trim_start();
    let indent = &line[..line.len() - code.len()];
    let word = code.split_whitespace().next().unwrap_or_default();
    if LOADING_MAGICS.contains(&word) {
        format!("{indent}exec()")
    } else if word.len() > 1 && word.starts_with(['%', '!']) && word != "!=" {
        String::new()
    } else {
        line.into()
    }
}
