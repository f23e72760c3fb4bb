//! Running text: top-level statements, `load`, `import` and `eval_str`; and finding files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::compile::{Compiler, Flow};
use super::functions::CallFrame;
use super::warnings::Author;
use super::{Interpreter, LIBRARY, Stopwatch, Stored, stack};
use crate::syntax::tree::Statement;
use crate::syntax::{Includes, NoIncludes, Preprocessor, SourceFile, Statements, Unit, decode};
use crate::value::{Fault, FaultKind, Result, Value};

const MAX_LOAD_DEPTH: usize = 200;

#[derive(Default)]
pub struct Loader {
    imported: FxHashSet<String>,
    pub depth: usize,
    /// Whether the file that is being loaded is a package.
    pub in_package: bool,
    /// A loaded file has ended with `end$`, which also silences the statement that loaded it.
    silenced: bool,
}

/// Reads and decodes a file.
pub fn read_source(path: &Path) -> Result<Rc<SourceFile>> {
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| Fault::io("read", &name, &error))?;
    Ok(Rc::new(SourceFile {
        name,
        path: Some(path.to_owned()),
        text: decode(&bytes),
        lines_before: 0,
    }))
}

/// The library file that has a `def` of `name`.
pub fn library_defining(name: &str) -> Option<&'static str> {
    let (module, member) = name.split_once('.').map_or((None, name), |(m, f)| (Some(m), f));
    let in_module =
        |text: &str| module.is_none_or(|module| text.contains(&format!("module {module}")));
    let defines = |text: &str| text.contains(&format!("def {member}(")) && in_module(text);
    LIBRARY.iter().find(|file| defines(file.1)).map(|file| file.0)
}

/// The libraries of Risa/Asir whose main functions are built in.
const BUILT_IN: &[&str] =
    &["gr", "sp", "primdec", "primdec_mod", "sturm", "bfct", "cyclic", "katsura", "fff"];

/// Finds files in these folders, then among the embedded ones, then in the working directory.
pub struct Library(pub Vec<PathBuf>);

enum Located {
    OnDisk(PathBuf),
    Embedded(&'static str, &'static str),
}

impl Library {
    pub fn from_environment() -> Self {
        Self(crate::value::Settings::default().load_path)
    }
    fn search(&self, name: &str) -> Option<Located> {
        let on_disk =
            |path: PathBuf| (path.exists() && !path.is_dir()).then_some(Located::OnDisk(path));
        if name.starts_with(['/', '.']) {
            return on_disk(name.into());
        }
        let embedded =
            |name: &str| LIBRARY.iter().find(|f| f.0 == name).map(|f| Located::Embedded(f.0, f.1));
        (self.0.iter())
            .filter_map(|folder| on_disk(folder.join(name)))
            .next()
            .or_else(|| embedded(name))
            .or_else(|| on_disk(name.into()))
            .or_else(|| embedded(&format!("{name}.rr")))
    }

    /// Whether `file` is one of the embedded ones.
    pub fn embeds(file: &SourceFile) -> bool {
        file.path.is_none() && LIBRARY.iter().any(|embedded| embedded.0 == file.name)
    }

    /// Whether `file` has the name of a library whose functions are built in.
    pub fn is_built_in(file: &SourceFile) -> bool {
        Path::new(&file.name)
            .file_name()
            .is_some_and(|name| BUILT_IN.iter().any(|own| name == *own))
    }

    /// Where `load(name)` would find its file.
    pub fn locate(&self, name: &str) -> Option<String> {
        Some(match self.search(name)? {
            Located::OnDisk(path) => path.display().to_string(),
            Located::Embedded(name, _) => name.to_owned(),
        })
    }

    fn open(&self, name: &str) -> Result<Rc<SourceFile>> {
        match self.search(name) {
            Some(Located::OnDisk(path)) => read_source(&path),
            Some(Located::Embedded(name, text)) => Ok(SourceFile::unsaved(name, text)),
            None => {
                let help = match self.locate(&format!("{name}.rr")) {
                    Some(other) => format!("did you mean \"{other}\"?"),
                    None => {
                        "files are sought in ASIRLOADPATH, the library and the working directory"
                            .into()
                    }
                };
                Err(Fault::new(format!("cannot find the file {name}")).help(help))
            }
        }
    }
}

impl Includes for Library {
    fn find(&self, name: &str, beside: Option<&SourceFile>) -> Option<Rc<SourceFile>> {
        let neighbour = beside.and_then(|file| Some(file.path.as_ref()?.parent()?.join(name)));
        neighbour.and_then(|path| read_source(&path).ok()).or_else(|| self.open(name).ok())
    }
}

impl Interpreter {
    pub fn library(&self) -> Library {
        Library(self.algebra.settings.load_path.clone())
    }
    /// Runs a file to its end, or to `end`.
    pub fn run_file(&mut self, file: Rc<SourceFile>) -> Result<()> {
        match self.run_unit(&Rc::new(Preprocessor::default().run(file, &self.library()))) {
            Err(fault) if fault.kind == FaultKind::End => Ok(()),
            result => result,
        }
    }

    /// Runs the statements of `unit`. Reaching `end` is a fault of that kind.
    pub fn run_unit(&mut self, unit: &Rc<Unit>) -> Result<()> {
        Statements::new(unit).try_for_each(|statement| {
            let statement =
                statement.map_err(|error| Fault::from(error).leave(unit, &"load".into()))?;
            self.run_statement(unit, statement)
        })
    }

    /// Runs one top-level statement: stores its value in the history, and echoes it.
    pub fn run_statement(&mut self, unit: &Rc<Unit>, statement: Statement) -> Result<()> {
        let (echoes, span) = (statement.echoes(), statement.span);
        let stopwatch = self.algebra.settings.cputime.then(Stopwatch::default);
        let step = Compiler::top_level(self, unit).statement(statement);
        self.loader.silenced = false;
        let outcome = self.traced(|i| step?(i).map(Flow::into_value)).and_then(|(value, trail)| {
            self.history.push(Stored::new(value.clone(), trail));
            if echoes && !self.loader.silenced { self.echo(&value) } else { Ok(()) }
        });
        self.loader.silenced = !echoes && outcome.as_ref().is_err_and(|f| f.kind == FaultKind::End);
        if let Some(stopwatch) =
            stopwatch.filter(|_| self.algebra.settings.cputime && outcome.is_ok())
        {
            self.console.note(&stopwatch.report());
        }
        outcome.map_err(|fault| fault.at(span).leave(unit, &"load".into()))
    }

    pub fn load(&mut self, name: &str) -> Result<()> {
        if self.loader.depth >= MAX_LOAD_DEPTH || stack::is_low() {
            return Err(Fault::new(format!("{name} is loaded without end"))
                .help("import(...) reads a file only once"));
        }
        let file = self.library().open(name).map_err(|fault| fault.argument(0))?;
        let module = self.names.open_module;
        let is_in_load_path = file
            .path
            .as_ref()
            .is_some_and(|path| path.canonicalize().ok() != Path::new(name).canonicalize().ok());
        let is_package = is_in_load_path || self.author() == Author::Package;
        let in_package = std::mem::replace(&mut self.loader.in_package, is_package);
        self.loader.depth += 1;
        self.frames.push(CallFrame::LOADING);
        let outcome = self.run_file(file);
        self.frames.pop();
        self.loader.depth -= 1;
        self.loader.in_package = in_package;
        self.names.open_module = module;
        outcome
    }

    /// Loads `name` unless it has been imported, or `again`.
    pub fn import(&mut self, name: &str, again: bool) -> Result<()> {
        if !self.loader.imported.insert(name.to_owned()) && !again {
            return Ok(());
        }
        self.load(name).inspect_err(|_| {
            self.loader.imported.remove(name);
        })
    }

    /// Runs `code` at the top level, and gives the value of its last statement.
    pub fn evaluate_script(&mut self, code: &str) -> Result<Value> {
        let count = self.history.len();
        self.run_file(crate::syntax::terminated("code", code, &self.library()))?;
        Ok(self.history[count..].last().map_or(Value::ZERO, |last| last.parts().0))
    }

    /// Runs the first statement of `text` with the variables of the running function.
    pub fn evaluate_text(&mut self, text: &str) -> Result<Value> {
        let parse = |text: String| {
            let unit =
                Preprocessor::default().run(SourceFile::unsaved("eval_str", text), &NoIncludes);
            Statements::new(&unit).next().transpose().map(|statement| (Rc::new(unit), statement))
        };
        let parsed = parse(format!("{text}\n;")).or_else(|_| parse(text.to_owned()));
        let name = "eval_str".into();
        let (unit, statement) = parsed.map_err(|error| {
            let empty = Preprocessor::default().run(error.location.file.clone(), &NoIncludes);
            Fault::from(error).leave(&empty, &name)
        })?;
        let Some(statement) = statement else { return Ok(Value::ZERO) };
        let step = Compiler::in_running_function(self, &unit).statement(statement);
        step.and_then(|step| step(self))
            .map(Flow::into_value)
            .map_err(|fault| fault.leave(&unit, &name))
    }
}
