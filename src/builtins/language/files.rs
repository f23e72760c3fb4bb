//! Files, loading, and the operating system.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Write};

use crate::builtins::prelude::*;

/// The open files by their ids. Writes are not buffered, so nothing is lost if a script fails.
#[derive(Default)]
struct OpenFiles(Vec<Option<BufReader<File>>>);

fn with_file<T>(
    call: &mut Call,
    id: usize,
    work: impl FnOnce(&mut BufReader<File>) -> io::Result<T>,
) -> Result<T> {
    // The file may be standard output itself.
    call.flush()?;
    match call.state::<OpenFiles>().0.get_mut(id) {
        Some(Some(file)) => {
            work(file).map_err(|error| Fault::io("use", &format!("the file {id}"), &error))
        }
        _ => Err(Fault::needs("the id of an open file", &id.into())),
    }
    .map_err(|fault| fault.argument(0))
}

fn open(name: &str, options: &OpenOptions, writes: bool) -> Result<File> {
    let stream = super::whole_file::open_stream(name).filter(|_| writes);
    stream
        .unwrap_or_else(|| options.open(name))
        .map_err(|error| Fault::io("open", name, &error).argument(0))
}

builtin! {
    topic "Files and the system", External;

    /// Runs a file.
    ///
    /// A name that starts with `/` or `.` is used as it is. Others are sought in `ASIRLOADPATH`, in
    /// the built-in library, and in the working directory.
    #[example("load(\"gr\")$" => "")]
    #[see_also(import, which)]
    #[alias(load_exec)]
    fn load(call, name: String) -> Result<()> {
        call.load(&name)
    }

    /// Loads a file, unless this name has been imported before.
    #[example("import(\"gr\")$" => "")]
    #[option(reimport = "1 loads it again")]
    fn import(call, name: String) -> Result<()> {
        let again = call.flag("reimport")?;
        call.import(&name, again)
    }

    /// The file that `load` would run, or 0.
    #[example("which(\"./absent.rr\");" => "0")]
    fn which(call, name: String) -> Result<Option<String>> {
        Ok(call.library().locate(&name))
    }

    /// Opens a file to read (`"r"`, the default), write (`"w"`) or append (`"a"`), and gives its id.
    #[example("Id = open_file(\"notes.txt\", \"w\"); close_file(Id)$" => "0")]
    #[see_also(get_line, fprintf, close_file)]
    fn open_file(call, name: String, mode: Option<String>) -> Result<usize> {
        let mut options = File::options();
        let mode = mode.unwrap_or("r".into()).replace('b', "");
        match mode.as_str() {
            "r" => options.read(true),
            "w" => options.write(true).create(true).truncate(true),
            "a" => options.append(true).create(true),
            _ => return Err(Fault::needs("\"r\", \"w\" or \"a\"", &call.arguments[1]).argument(1)),
        };
        let (file, OpenFiles(files)) = (open(&name, &options, mode != "r")?, call.state());
        let id = files.iter().position(Option::is_none).unwrap_or(files.len());
        files.resize_with(files.len().max(id + 1), || None);
        files[id] = Some(BufReader::new(file));
        Ok(id)
    }

    /// Closes a file, and returns 1.
    #[example("close_file(open_file(\"notes.txt\", \"w\"));" => "1")]
    fn close_file(call, id: usize) -> Result<bool> {
        with_file(call, id, |_| Ok(()))?;
        Ok(call.state::<OpenFiles>().0[id].take().is_some())
    }

    /// The next line with its newline, or 0 at the end. Without `id`, from standard input.
    #[example("fprintf(open_file(\"line.txt\", \"w\"), \"x+1\")$ get_line(open_file(\"line.txt\"));" => "x+1")]
    fn get_line(call, id: Option<usize>) -> Result<Option<Value>> {
        let mut line = Vec::new();
        match id {
            Some(id) => with_file(call, id, |file| file.read_until(b'\n', &mut line))?,
            None => (call
                .console()
                .flush()
                .and_then(|()| io::stdin().lock().read_until(b'\n', &mut line)))
            .map_err(|error| Fault::io("read", "standard input", &error))?,
        };
        Ok((!line.is_empty()).then(|| Value::string(line)))
    }

    /// The next byte, or -1 at the end.
    #[example("put_byte(open_file(\"byte.txt\", \"w\"), 65)$ get_byte(open_file(\"byte.txt\"));" => "65")]
    fn get_byte(call, id: usize) -> Result<i64> {
        with_file(call, id, |file| file.bytes().next().map_or(Ok(-1), |byte| byte.map(i64::from)))
    }

    /// Writes one byte, or the bytes of a string.
    #[example("put_byte(open_file(\"bytes.txt\", \"w\"), \"AB\")$ get_line(open_file(\"bytes.txt\"));" => "AB")]
    fn put_byte(call, id: usize, data: Value) -> Result<Value> {
        let bytes = match &data {
            Value::Int(byte @ 0..256) => vec![*byte as u8],
            Value::String(_) | Value::Buffer(_) => call.show(&data)?,
            other => return Err(Fault::needs("a byte or a string", other).argument(1)),
        };
        with_file(call, id, |file| file.get_mut().write_all(&bytes)).map(|()| data)
    }

    /// As `printf`, to an open file.
    #[example("fprintf(open_file(\"sum.txt\", \"w\"), \"%a\", 1+1)$ get_line(open_file(\"sum.txt\"));" => "2")]
    fn fprintf(call, id: usize, format: Bytes, values: Rest<Value>) -> Result<()> {
        let text = super::text::formatted(call, &format, &values.0)?;
        with_file(call, id, |file| file.get_mut().write_all(&text))
    }

    /// Appends all further printing to a file; without a name, prints to the screen again.
    #[example("output(\"log.txt\")$ print(\"hidden\")$ output();" => "1")]
    fn output(call, name: Option<String>) -> Result<bool> {
        call.flush()?;
        call.redirect(
            name.map(|name| open(&name, File::options().append(true).create(true), true)).transpose()?,
        );
        Ok(true)
    }

    /// 1 if a file of this name exists, else 0.
    #[example("access(\"absent.txt\");" => "0")]
    fn access(_, name: String) -> Result<bool> {
        Ok(std::path::Path::new(&name).exists())
    }

    /// Deletes a file if it exists, and returns 1.
    #[example("remove_file(\"absent.txt\");" => "1")]
    fn remove_file(_, name: String) -> Result<bool> {
        match std::fs::remove_file(&name) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(Fault::io("remove", &name, &error).argument(0))
            }
            _ => Ok(true),
        }
    }

    /// The value of an environment variable, or 0.
    #[example("getenv(\"NO_SUCH_VARIABLE\");" => "0")]
    fn getenv(_, name: String) -> Result<Option<Value>> {
        Ok(std::env::var_os(name).map(|value| Value::string(value.into_encoded_bytes())))
    }

    /// The working directory.
    #[example("access(pwd());" => "1")]
    fn pwd(_) -> Result<String> {
        let folder =
            std::env::current_dir().map_err(|e| Fault::io("find", "the working directory", &e))?;
        Ok(folder.display().to_string())
    }

    /// Changes the working directory, and returns 0; or -1 if that fails.
    #[example("chdir(\"absent\");" => "-1")]
    fn chdir(_, folder: String) -> Result<i64> {
        Ok(-i64::from(std::env::set_current_dir(folder).is_err()))
    }

    /// The folder that holds the program.
    #[example("access(get_rootdir());" => "1")]
    fn get_rootdir(_) -> Result<String> {
        let program = std::env::current_exe().map_err(|e| Fault::io("find", "the program", &e))?;
        Ok(program.parent().unwrap_or(&program).display().to_string())
    }

    /// `[type,kernel,system,processor,version,summary,locale]`, where the type is `"unix"`, `"macosx"` or `"windows"`.
    #[example("length(sysinfo());" => "7")]
    fn sysinfo(_) -> Result<Value> {
        use std::env::consts::{ARCH, FAMILY, OS};
        let kernel = |name| std::fs::read_to_string(format!("/proc/sys/kernel/{name}")).ok();
        let (name, version) =
            (kernel("ostype").unwrap_or(OS.into()), kernel("osrelease").unwrap_or_default());
        let (name, version, locale) =
            (name.trim(), version.trim(), std::env::var("LANG").unwrap_or("C".into()));
        let kind = if OS == "macos" { "macosx" } else { FAMILY };
        Ok(Value::list([
            kind,
            name,
            OS,
            ARCH,
            version,
            &format!("{name} {version} {ARCH}"),
            &locale,
        ]))
    }

    /// Runs a shell command, and gives 256 times its exit code.
    #[example("shell(\"exit 2\");" => "512")]
    fn shell(call, command: String) -> Result<i64> {
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let (mut process, console) = (std::process::Command::new(shell), call.console());
        process.args([flag, &command]);
        let run = |()| if console.is_standard() { process.status() } else { relayed(process, &**console) };
        let status = console.flush().and_then(run).map_err(|e| Fault::io("run", shell, &e))?;
        Ok(status.code().map_or(1, |code| 256 * i64::from(code)))
    }

    /// The id of this process.
    #[example("getpid() > 0;" => "1")]
    fn getpid(_) -> Result<u32> {
        Ok(std::process::id())
    }
}

/// Runs a process without input, and hands its output to `console` line by line. Its errors come as one note.
fn relayed(
    mut process: std::process::Command,
    console: &dyn crate::interpreter::Console,
) -> std::io::Result<std::process::ExitStatus> {
    use std::io::BufRead;
    use std::process::Stdio;
    let mut child =
        process.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let output = child.stdout.take().map(std::io::BufReader::new);
    std::thread::scope(|scope| {
        let ending = scope.spawn(|| child.wait_with_output());
        if let Some(mut output) = output {
            let mut line = Vec::new();
            while output.read_until(b'\n', &mut line)? > 0 {
                console.write(&std::mem::take(&mut line))?;
            }
        }
        let ending = ending.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        if !ending.stderr.is_empty() {
            console.note(String::from_utf8_lossy(&ending.stderr).trim_end());
        }
        Ok(ending.status)
    })
}
