//! Structs.

use crate::builtins::prelude::*;
use crate::value::{StructInstance, StructType};

builtin! {
    topic "Structs";

    /// A new instance of a declared struct, with all members 0.
    #[example("struct point {x,y}; P = newstruct(point)$ P->y = 2$ P;" => "{0,2}")]
    fn newstruct(call, name: String) -> Result<Value> {
        let kind = declared(call, &name)?;
        let members = kind.members.iter().map(|_| Value::ZERO).collect();
        Ok(Value::Struct(Rc::new(StructInstance { kind, members })))
    }

    /// The number of a struct's declaration, from 0, given an instance or its name as a string; -1 for a name that is not declared.
    #[example("struct point {x,y}; struct_type(\"point\");" => "0")]
    fn struct_type(call, instance: Value) -> Result<i64> {
        match instance {
            Value::Struct(record) => Ok(record.kind.index as i64),
            _ => Ok(declared(call, &call.argument::<String>(0)?).map_or(-1, |kind| kind.index as i64)),
        }
    }

    /// The name of an instance's struct.
    #[example("struct point {x,y}; get_struct_name(newstruct(point));" => "point")]
    fn get_struct_name(_, instance: Rc<StructInstance>) -> Result<String> {
        Ok(instance.kind.name.clone())
    }

    /// The names of an instance's members.
    #[example("struct point {x,y}; get_element_names(newstruct(point));" => "[x,y]")]
    fn get_element_names(_, instance: Rc<StructInstance>) -> Result<Vec<String>> {
        Ok(instance.kind.members.clone())
    }

    /// The member whose name is given as a string.
    #[example("struct point {x,y}; get_element_at(newstruct(point), \"x\");" => "0")]
    fn get_element_at(_, instance: Rc<StructInstance>, name: String) -> Result<Option<Value>> {
        Ok(instance.members.get(instance.position(&name).map_err(|fault| fault.argument(1))?))
    }

    /// Assigns to the member whose name is given as a string, and returns the value.
    #[example("struct box {v}; B = newstruct(box)$ put_element_at(B, \"v\", 5)$ B;" => "{5}")]
    fn put_element_at(_, instance: Rc<StructInstance>, name: String, value: Value) -> Result<Value> {
        instance
            .members
            .set(instance.position(&name).map_err(|fault| fault.argument(1))?, value.clone());
        Ok(value)
    }
}

fn declared(call: &Call, name: &str) -> Result<Rc<StructType>> {
    call.struct_types().iter().rfind(|kind| kind.name == name).cloned().ok_or_else(|| {
        let help = format!("declare it first: `struct {name} {{a,b}};`");
        Fault::new(format!("there is no struct {name}")).help(help).argument(0)
    })
}
