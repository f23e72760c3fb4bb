//! Asir servers, which are threads of this process: each has an interpreter, a stack and a queue of commands.

use std::collections::{BTreeMap, VecDeque};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::packed_call::{PackedCall, RecordingConsole};
use crate::builtins::prelude::*;
use crate::context::Context;
use crate::interpreter::{Interpreter, Options, PackedFault, stack};
use crate::value::{from_bytes, to_bytes};

/// How often a wait looks whether it has been interrupted.
const PATIENCE: Duration = Duration::from_millis(20);

/// The commands of OpenXM's stack machine that scripts send by number.
const POP_LOCAL: i64 = 258;
const POP_CMO: i64 = 262;
const POP_STRING: i64 = 263;
const EXECUTE_STRING: i64 = 268;

enum Command {
    Push(Vec<u8>),
    /// A call by name, with a stored list of the arguments and of the options.
    Call(String, Vec<u8>),
    /// Runs the string on top of the stack.
    Execute,
    Pop {
        as_text: bool,
    },
    Drop(usize),
}

type Answer = std::result::Result<Vec<u8>, PackedFault>;

/// Set when the commands that carry it are no longer wanted.
type Withdrawn = Arc<AtomicBool>;

/// An answer, with the id of its server.
type Reply = (usize, Withdrawn, Answer);

struct Server {
    commands: Sender<(Withdrawn, Command)>,
    withdrawn: Withdrawn,
    /// How many answers have been asked for and not yet taken.
    awaited: usize,
    answers: VecDeque<Answer>,
}

impl Drop for Server {
    fn drop(&mut self) {
        self.withdrawn.store(true, Ordering::Relaxed);
    }
}

struct Servers {
    running: BTreeMap<usize, Server>,
    launched: usize,
    /// The answers of all.
    replies: (Sender<Reply>, Receiver<Reply>),
}

impl Default for Servers {
    fn default() -> Self {
        Self { running: BTreeMap::new(), launched: 0, replies: channel() }
    }
}

builtin! {
    topic "Parallel maps and servers";

    /// Starts an Asir server, and returns its id. The arguments may name this machine and `"ox_asir"`.
    ///
    /// The server is a thread that starts with a copy of the session's functions, variables and settings, and keeps what
    /// it is told later. It has a stack of results. What it prints is dropped.
    #[example("P = ox_launch()$ ox_rpc(P, \"fctr\", x^2-1)$ ox_pop_cmo(P);" => "[[1,1],[x-1,1],[x+1,1]]")]
    #[see_also(ox_rpc, ox_select, pmap)]
    #[alias(ox_launch_nox)]
    fn ox_launch(call, host: Option<Value>, folder_and_command: Rest<String>) -> Result<usize> {
        let is_here = host.is_none_or(|host| {
            host.is_zero() || String::from_value(&host, 0).is_ok_and(|name| name == "localhost")
        });
        if !is_here
            || folder_and_command.0.last().is_some_and(|command| !command.ends_with("ox_asir"))
        {
            return Err(Fault::new("external OpenXM servers and other hosts are left out on purpose")
                .help("rasir opens no sockets; ox_launch() starts an Asir server within it, and pmap works across machines"));
        }
        let (packed, context) = (PackedCall::of_session(call)?, call.context().independent());
        let (servers, (commands, inbox)) = (call.state::<Servers>(), channel());
        let (id, replies, inbox) = (servers.launched, servers.replies.0.clone(), Mutex::new(inbox));
        let run = move || {
            stack::with_large_stack(|| {
                serve(
                    &packed,
                    &context,
                    &inbox.lock().unwrap_or_else(PoisonError::into_inner),
                    &|withdrawn, answer| drop(replies.send((id, withdrawn, answer))),
                )
            })
        };
        std::thread::Builder::new()
            .spawn(run)
            .map_err(|error| Fault::io("start", "a server", &error))?;
        servers.launched += 1;
        servers.running.insert(
            id,
            Server { commands, withdrawn: Arc::default(), awaited: 0, answers: VecDeque::new() },
        );
        Ok(id)
    }

    /// Stops a server.
    #[example("ox_shutdown(ox_launch())$ ox_get_serverinfo();" => "[]")]
    fn ox_shutdown(call, id: usize) -> Result<()> {
        server(call, id)?;
        call.state::<Servers>().running.remove(&id);
        Ok(())
    }

    /// Has a server call the function of this `name`, and push the result. It returns at once.
    #[example("P = ox_launch()$ ox_rpc(P, \"igcd\", 12, 18)$ ox_pop_local(P);" => "6")]
    #[is(Forwarding)]
    #[see_also(ox_pop_cmo, ox_push_cmd)]
    #[alias(ox_cmo_rpc)]
    fn ox_rpc(call, id: usize, name: Value, arguments: Rest<Value>) -> Result<()> {
        let name =
            name.as_var().map_or_else(|| call.argument(1), |var| Ok(var.name().to_owned()))?;
        let bytes = to_bytes(&call.algebra, &vec![arguments.0.into(), call.options.to_pairs()].into())?;
        send(call, id, Command::Call(name, bytes))
    }

    /// Has a server run some statements, and push the value of the last.
    #[example("P = ox_launch()$ ox_execute_string(P, \"A = 2; A^5;\")$ ox_pop_cmo(P);" => "32")]
    fn ox_execute_string(call, id: usize, code: String) -> Result<()> {
        let bytes = to_bytes(&call.algebra, &code.into())?;
        send(call, id, Command::Push(bytes)).and_then(|()| send(call, id, Command::Execute))
    }

    /// Pushes a value on a server's stack.
    #[example("P = ox_launch()$ ox_push_cmo(P, x+1)$ ox_pop_cmo(P);" => "x+1")]
    #[alias(ox_push_local)]
    fn ox_push_cmo(call, id: usize, value: Value) -> Result<()> {
        let bytes = to_bytes(&call.algebra, &value)?;
        send(call, id, Command::Push(bytes))
    }

    /// Takes the top of a server's stack, once the server has come to it. An error of the server is raised here.
    #[example("P = ox_launch()$ ox_rpc(P, \"fac\", 5)$ ox_pop_cmo(P);" => "120")]
    #[alias(ox_pop_local)]
    fn ox_pop_cmo(call, id: usize) -> Result<Value> {
        send(call, id, Command::Pop { as_text: false })?;
        answer(call, id)
    }

    /// As `ox_pop_cmo`, as a string.
    #[example("P = ox_launch()$ ox_push_cmo(P, 12)$ ox_pop_string(P)+\"3\";" => "123")]
    fn ox_pop_string(call, id: usize) -> Result<Value> {
        send(call, id, Command::Pop { as_text: true })?;
        answer(call, id)
    }

    /// Drops the top of a server's stack, or so many values.
    #[example("P = ox_launch()$ ox_push_cmo(P, 1)$ ox_push_cmo(P, 2)$ ox_pops(P)$ ox_pop_cmo(P);" => "1")]
    fn ox_pops(call, id: usize, count: Option<usize>) -> Result<()> {
        send(call, id, Command::Drop(count.unwrap_or(1)))
    }

    /// Sends a command by number, without waiting.
    ///
    /// 258 and 262 have the top of the stack sent back for `ox_get`, 263 does so as a string, and 268 runs the string on top.
    #[example("P = ox_launch()$ ox_rpc(P, \"fac\", 3)$ ox_push_cmd(P, 258)$ ox_get(P);" => "6")]
    #[see_also(ox_get, ox_select)]
    fn ox_push_cmd(call, id: usize, command: i64) -> Result<()> {
        send(
            call,
            id,
            match command {
                POP_LOCAL | POP_CMO | POP_STRING => Command::Pop { as_text: command == POP_STRING },
                EXECUTE_STRING => Command::Execute,
                _ => return Err(Fault::needs("258, 262, 263 or 268", &command.into()).argument(1)),
            },
        )
    }

    /// The next value that a server has been told to send. Without `id`, `[id,value]` from the first that is ready.
    #[example("P = ox_launch()$ ox_push_cmo(P, x)$ ox_push_cmd(P, 262)$ ox_get();" => "[0,x]")]
    fn ox_get(call, id: Option<usize>) -> Result<Value> {
        let Some(id) = id else {
            let all = call.state::<Servers>().running.keys().copied().collect_vec();
            let id = ready(call, &all, None)?[0];
            return Ok(vec![id.into(), answer(call, id)?].into());
        };
        answer(call, id)
    }

    /// The servers among these that have a value for `ox_get`. It waits for one, but no longer than `seconds`.
    #[example("P = ox_launch()$ ox_push_cmd(P, 258)$ ox_select([P]);" => "[0]")]
    fn ox_select(call, ids: Vec<usize>, seconds: Option<f64>) -> Result<Vec<usize>> {
        ready(call, &ids, seconds)
    }

    /// Stops what a server is doing, drops the commands and answers that wait, and returns 1.
    #[example("P = ox_launch()$ ox_execute_string(P, \"while (1);\")$ ox_reset(P)$ ox_rpc(P, \"fac\", 3)$ ox_pop_cmo(P);" => "6")]
    fn ox_reset(call, id: usize, _how: Option<Value>) -> Result<bool> {
        let server = server(call, id)?;
        std::mem::take(&mut server.withdrawn).store(true, Ordering::Relaxed);
        (server.awaited, server.answers) = Default::default();
        Ok(true)
    }

    /// Returns 1: commands are always sent at once.
    #[example("ox_flush(ox_launch());" => "1")]
    #[alias(ox_sync)]
    fn ox_flush(call, id: usize) -> Result<bool> {
        server(call, id).map(|_| true)
    }

    /// The description of a server; without `id`, a list of `[id,description]` for all.
    #[example("ox_get_serverinfo(ox_launch())[0][1];" => "Ox_system=ox_asir")]
    fn ox_get_serverinfo(call, id: Option<usize>) -> Result<Value> {
        let about = Value::list([Value::Int(199_909_080), "Ox_system=ox_asir".into()]);
        let description =
            Value::list([about, Value::list([POP_LOCAL, POP_CMO, POP_STRING, EXECUTE_STRING])]);
        match id {
            Some(id) => server(call, id).map(|_| description),
            None => Ok(Value::list(
                call.state::<Servers>()
                    .running
                    .keys()
                    .map(|&id| vec![id.into(), description.clone()]),
            )),
        }
    }
}

fn server<'a>(call: &'a mut Call, id: usize) -> Result<&'a mut Server> {
    let unknown = || Fault::needs("the id of a running server", &id.into()).argument(0);
    call.state::<Servers>().running.get_mut(&id).ok_or_else(unknown)
}

fn send(call: &mut Call, id: usize, command: Command) -> Result<()> {
    let server = server(call, id)?;
    server.awaited += usize::from(matches!(command, Command::Pop { .. }));
    server
        .commands
        .send((server.withdrawn.clone(), command))
        .map_err(|_| Fault::new("the server has stopped"))
}

fn ready(call: &mut Call, ids: &[usize], seconds: Option<f64>) -> Result<Vec<usize>> {
    let awaited: usize =
        ids.iter().map(|&id| server(call, id).map(|server| server.awaited)).sum::<Result<_>>()?;
    if awaited == 0 && seconds.is_none() {
        return Err(Fault::new("no answer has been asked for")
            .help("ox_push_cmd(id,258) asks for the top of a server's stack"));
    }
    let (start, context, mut wait) = (Instant::now(), call.context().clone(), Duration::ZERO);
    let Servers { running, replies, .. } = call.state();
    loop {
        context.check()?;
        for (id, withdrawn, answer) in
            replies.1.recv_timeout(wait).into_iter().chain(replies.1.try_iter())
        {
            let server = running.get_mut(&id).filter(|_| !withdrawn.load(Ordering::Relaxed));
            server
                .map(|server| &mut server.answers)
                .into_iter()
                .zip([answer])
                .for_each(|(answers, answer)| answers.push_back(answer));
        }
        let ready = ids.iter().copied().filter(|id| !running[id].answers.is_empty()).collect_vec();
        let left = seconds.map_or(f64::MAX, |seconds| seconds - start.elapsed().as_secs_f64());
        if !ready.is_empty() || left <= 0.0 {
            return Ok(ready);
        }
        wait = Duration::from_secs_f64(left.min(PATIENCE.as_secs_f64()));
    }
}

fn answer(call: &mut Call, id: usize) -> Result<Value> {
    ready(call, &[id], None)?;
    let server = server(call, id)?;
    server.awaited -= 1;
    match server.answers.pop_front().expect("the server is ready") {
        Ok(bytes) => from_bytes(call.interpreter, "an answer", &bytes),
        Err(packed) => Err(call.fault_from(packed)),
    }
}

/// The life of a server. An error lies on its stack like a value.
fn serve(
    packed: &PackedCall,
    context: &Context,
    inbox: &Receiver<(Withdrawn, Command)>,
    replies: &dyn Fn(Withdrawn, Answer),
) {
    let (console, mut values) =
        (Arc::new(RecordingConsole::default()), Vec::<Result<Value>>::new());
    let mut started = packed.interpreter(console.clone(), context.clone());
    for (withdrawn, command) in
        inbox.iter().filter(|(withdrawn, _)| !withdrawn.load(Ordering::Relaxed))
    {
        let interpreter = match &mut started {
            Ok(interpreter) => interpreter,
            Err(fault) => {
                matches!(command, Command::Pop { .. })
                    .then(|| replies(withdrawn, Err((&*fault).into())));
                continue;
            }
        };
        interpreter.algebra.context = context.with_stop_flag(withdrawn.clone());
        let mut top = || values.pop().unwrap_or(Ok(Value::ZERO));
        let result = match command {
            Command::Push(bytes) => from_bytes(interpreter, "a value", &bytes),
            Command::Call(name, bytes) => call_by_name(interpreter, &name, &bytes),
            Command::Execute => {
                top().and_then(|code| interpreter.evaluate_script(&String::from_value(&code, 0)?))
            }
            Command::Pop { as_text } => {
                let value = top().and_then(|value| {
                    if as_text { interpreter.show(&value).map(Value::string) } else { Ok(value) }
                });
                replies(
                    withdrawn,
                    value
                        .and_then(|value| to_bytes(&interpreter.algebra, &value))
                        .map_err(|fault| (&fault).into()),
                );
                continue;
            }
            Command::Drop(count) => {
                values.truncate(values.len().saturating_sub(count));
                continue;
            }
        };
        values.extend((!withdrawn.load(Ordering::Relaxed)).then_some(result));
        console.take();
    }
}

fn call_by_name(interpreter: &mut Interpreter, name: &str, bytes: &[u8]) -> Result<Value> {
    let parts = Vec::<Vec<Value>>::from_value(&from_bytes(interpreter, "a call", bytes)?, 0)?;
    let function = interpreter.function(&interpreter.algebra.indeterminate(name))?;
    interpreter.call(function, &parts[0], &Options::from_pairs(&parts[1].clone().into())?)
}
