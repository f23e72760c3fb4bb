//! Saving values to files.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::prelude::*;
use crate::interpreter::value::{from_bytes, to_bytes};

builtin! {
    topic "Files and the system";

    /// Saves a value in a binary file, and returns 1. An old file is replaced whole or not at all.
    #[example("bsave([1/2, (x+y)^2], \"saved.bin\")$ bload(\"saved.bin\");" => "[1/2,x^2+2*y*x+y^2]")]
    #[see_also(bload)]
    fn bsave(call, value: Value, name: String) -> Result<bool> {
        let bytes = to_bytes(call, &value).map_err(|fault| fault.argument(0))?;
        replace(Path::new(&name), &bytes).map_err(|error| Fault::io("write", &name, &error).argument(1))?;
        Ok(true)
    }

    /// Reads what `bsave` has saved. Polynomials come back in the current order of indeterminates.
    #[example("bsave(x*y, \"saved.bin\")$ ord([y,x])$ bload(\"saved.bin\");" => "x*y")]
    fn bload(call, name: String) -> Result<Value> {
        let bytes = fs::read(&name).map_err(|error| Fault::io("read", &name, &error));
        bytes.and_then(|bytes| from_bytes(call, &name, &bytes)).map_err(|fault| fault.argument(0))
    }
}

/// Writes a neighbour of `path` and renames it, so that a crash leaves the old file as it was.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe must stay what it is.
        return fs::write(path, bytes);
    }
    let mut partial = path.clone().into_os_string();
    partial.push(format!(".{}.partial", std::process::id()));
    let partial = PathBuf::from(partial);
    let mut file = File::create(&partial)?;
    (old.map_or(Ok(()), |old| file.set_permissions(old.permissions())))
        .and_then(|()| file.write_all(bytes))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&partial, &path))
        .inspect_err(|_| drop(fs::remove_file(&partial)))
}
