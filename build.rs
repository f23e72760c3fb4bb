//! Embeds every file under `lib/` and every script under `examples/`, so that the binary needs
//! nothing beside it.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files_under(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files_under(&path, files)?;
        } else if !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")) {
            files.push(path);
        }
    }
    Ok(())
}

/// A constant that lists the name and the text of each wanted file under `folder`.
fn table(constant: &str, folder: &str, wanted: fn(&Path) -> bool) -> io::Result<String> {
    println!("cargo::rerun-if-changed={folder}");
    let folder = env::current_dir()?.join(folder);
    let mut files = Vec::new();
    files_under(&folder, &mut files)?;
    files.sort();
    let mut code = format!("pub const {constant}: &[(&str, &str)] = &[\n");
    for path in files.iter().filter(|path| wanted(path)) {
        let name = path.strip_prefix(&folder).unwrap_or(path).to_string_lossy().replace('\\', "/");
        code += &format!("    ({name:?}, include_str!({path:?})),\n");
    }
    Ok(code + "];\n")
}

fn main() -> io::Result<()> {
    let is_script = |path: &Path| path.extension().is_some_and(|extension| extension == "rr");
    let code = table("LIBRARY", "lib", |_| true)? + &table("EXAMPLES", "examples", is_script)?;
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    fs::write(Path::new(&out).join("embedded.rs"), code)
}
