//! Types, errors, switches and timing.

use std::time::{Duration, Instant, SystemTime};

use crate::builtins::prelude::*;
use crate::interpreter::{FaultKind, Stopwatch};
use crate::value::VarKind;

/// The release of Risa/Asir whose language this is.
const LANGUAGE_VERSION: i64 = 20_260_331;

#[derive(Default)]
struct Started(Stopwatch);

builtin! {
    topic "Types, control and timing";

    /// The type code of a value.
    ///
    /// Void is -1, zero 0, a number 1, a polynomial 2, a rational function 3, a list 4, a vector 5, a
    /// matrix 6, a string 7, a struct 8, a distributed polynomial 9, a formula 14, a byte array 16, a quoted
    /// expression 17, the name of an order 19, a range 20 and a text buffer 21.
    #[example("map(type, [0, 1/2, x, []]);" => "[0,1,2,4]")]
    fn r#type(call, value: Value) -> Result<i64> {
        let is_laurent =
            matches!(value, Value::Fraction(_)) && call.algebra.as_laurent(&value).is_some();
        Ok(if is_laurent { 2 } else { value.type_code() })
    }

    /// The kind of a number: 0 rational, 1 double, 2 algebraic, 3 bigfloat, 4 complex, 5 modular, 6 to 9 from `setmod_ff`.
    #[example("map(ntype, [1/2, 0.5, @i]);" => "[0,1,4]")]
    fn ntype(_, number: Number) -> Result<i64> {
        Ok(number.ntype())
    }

    /// The kind of an indeterminate: 0 plain, 1 from `uc`, 2 an application, 3 a function's name.
    #[example("map(vtype, [x, uc(), sin(x), igcd]);" => "[0,1,2,3]")]
    fn vtype(call, v: Value) -> Result<i64> {
        let Some(v) = v.as_var() else { return Ok(0) };
        Ok(match v.kind() {
            VarKind::Fresh => 1,
            VarKind::Application(_) => 2,
            _ if call.is_function(v.name()) => 3,
            _ => 0,
        })
    }

    /// Abandons the computation with an error message.
    #[example("if (0) error(\"never\");" => "")]
    #[alias(toplevel)]
    fn error(call, message: Option<Value>) -> Result<()> {
        let message = call.show(&message.unwrap_or("stopped by the script".into()))?;
        Err(Fault::new(String::from_utf8_lossy(&message).trim_end()).verbatim())
    }

    /// Stops reading the current file; in the main file or at the prompt, ends the program.
    #[example("1; end$ 2;" => "1")]
    #[alias(quit)]
    fn end(_) -> Result<()> {
        Err(Fault::of_kind(FaultKind::End, "end"))
    }

    /// `[cpu, 0, 0, elapsed]`, in seconds since the start. CPU time counts all threads.
    #[example("T = time()$ time()[0]-T[0] < 1;" => "1")]
    #[see_also(cputime, tstart)]
    fn time(call) -> Result<Vec<f64>> {
        Ok(vec![call.started.cpu_seconds(), 0.0, 0.0, call.started.elapsed_seconds()])
    }

    /// With 1, reports the CPU and elapsed time of each later statement on standard error.
    #[example("cputime(0);" => "0")]
    fn cputime(call, on: bool) -> Result<()> {
        call.algebra.settings.cputime = on;
        Ok(())
    }

    /// Starts the clock that `tstop` reads. The brackets are optional.
    #[example("tstart$ fac(1000)$ tstop$" => "")]
    fn tstart(call) -> Result<()> {
        *call.state() = Started::default();
        Ok(())
    }

    /// Reports the CPU and elapsed time since `tstart` on standard error.
    #[example("tstart$ tstop$" => "")]
    fn tstop(call) -> Result<()> {
        let report = call.state::<Started>().0.report();
        call.console().note(&report);
        Ok(())
    }

    /// The value of `work`, or of `alternative` if that takes more CPU time than `seconds`.
    #[example("def spin() { while (1); } timer(0.05, spin(), \"too slow\");" => "too slow")]
    fn timer(_, _seconds: f64, work: Value, _alternative: Value) -> Result<Value> {
        // A direct call is compiled specially. Through `map` or `call`, the work is already done.
        Ok(work)
    }

    /// The Unix time in whole seconds.
    #[example("currenttime() > 10^9;" => "1")]
    fn currenttime(_) -> Result<u64> {
        Ok(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs())
    }

    /// The Unix time as a double.
    #[example("ntype(dcurrenttime());" => "1")]
    fn dcurrenttime(_) -> Result<f64> {
        Ok(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64())
    }

    /// Waits so many milliseconds.
    #[example("sleep(1)$" => "")]
    fn sleep(call, milliseconds: usize) -> Result<bool> {
        let (start, pause) = (Instant::now(), Duration::from_millis(milliseconds as u64));
        while let Some(left) = pause.checked_sub(start.elapsed()) {
            call.context().check()?;
            std::thread::sleep(left.min(Duration::from_millis(20)));
        }
        Ok(true)
    }

    /// The names of all functions.
    #[example("length(flist()) > 100;" => "1")]
    fn flist(call) -> Result<Vec<String>> {
        Ok(call.function_names())
    }

    /// 1 if a module of this name exists, else 0.
    #[example("module m; endmodule; module_definedp(\"m\");" => "1")]
    fn module_definedp(call, name: String) -> Result<bool> {
        Ok(call.module_names().contains(name.as_str()))
    }

    /// The names of all modules.
    #[example("module m; endmodule; module_list();" => "[m]")]
    fn module_list(call) -> Result<Value> {
        Ok(Value::list(call.module_names()))
    }

    /// The date of the Risa/Asir release whose language this is, as an integer.
    ///
    /// With an argument, the result is a list of that, the distribution and the generation of the engine.
    #[example("version();" => "20260331")]
    fn version(_, in_full: Option<Value>) -> Result<Value> {
        Ok(in_full.map_or(LANGUAGE_VERSION.into(), |_| {
            vec![LANGUAGE_VERSION.into(), "rasir".into(), Value::Int(2018)].into()
        }))
    }

    /// The bytes of memory in use; 0 where the system does not tell.
    #[example("heap() >= 0;" => "1")]
    fn heap(_) -> Result<Option<u64>> {
        Ok(crate::context::memory::MemoryUse::now().map(|memory| memory.resident))
    }

    /// Does nothing: memory is freed as soon as it is unused.
    #[example("gc();" => "0")]
    fn gc(_) -> Result<()> {
        Ok(())
    }
}
