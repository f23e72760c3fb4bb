//! Gröbner bases of left ideals and left submodules over the Weyl algebra.

use super::basis_call::{BasisCall, HOMO, TUNING, TraceModulus};
use super::flags::switched;
use crate::bridge::{Elements, ModuleElement};
use crate::builtins::distributed::remainders::normal_form;
use crate::builtins::prelude::*;
use crate::groebner::Algorithm;
use crate::poly::Commutation;
use crate::route::Method;

const F4: Algorithm = Algorithm::F4 { crt: true };

builtin! {
    topic "Bases in the Weyl algebra", Long;
    forms super::basis_forms::answer;

    /// As `nd_gr`, for a left ideal or a left submodule over the Weyl algebra.
    ///
    /// `vars` lists the coordinates and then their derivations, which stand to the right in each
    /// term. With an odd number, the last is `h`, and `d*x = x*d + h^2`.
    #[example("nd_weyl_gr([x*dx-2, dx^5], [x,dx], 0, 0);" => "[dx*x-2,dx^3]")]
    #[example("dp_set_weight([1,4,1])$ nd_weyl_gr([x, dx], [x,dx,h], 0, 0);" => "[x,dx,h^5]")]
    #[options(HOMO, TUNING)]
    #[see_also(nd_weyl_f4, nd_weyl_gr_trace, dp_weyl_mul, dp_weyl_set_weight)]
    fn nd_weyl_gr(
        call,
        f: Elements,
        vars: VarList,
        p: Characteristic,
        order: OrderArgument,
    ) -> Result<Value> {
        let method =
            Method { homogenise: call.option("homo")?, ..switched(call, Algorithm::Buchberger) };
        BasisCall::weyl(call, &f, &vars, &p, &order)?.with_options(call, method)
    }

    /// As `nd_weyl_gr`, by F4.
    #[example("nd_weyl_f4([x^2, dx^3], [x,dx], 0, 0);" => "[1]")]
    #[options(HOMO, TUNING)]
    fn nd_weyl_f4(
        call,
        f: Elements,
        vars: VarList,
        p: Characteristic,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = Method { homogenise: call.option("homo")?, ..switched(call, F4) };
        BasisCall::weyl(call, &f, &vars, &p, &order)?.with_options(call, method)
    }

    /// As `nd_gr_trace`, in the Weyl algebra.
    #[example("nd_weyl_gr_trace([x*dx-2, dx^5], [x,dx], 1, 1, 0);" => "[dx*x-2,dx^3]")]
    #[options(TUNING)]
    fn nd_weyl_gr_trace(
        call,
        f: Elements,
        vars: VarList,
        homo: Homogenise,
        m: TraceModulus,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = m.applied_to(switched(call, Algorithm::Buchberger).homogenising(homo.0));
        BasisCall::weyl(call, &f, &vars, OWN_FIELD, &order)?.with_options(call, method)
    }

    /// As `nd_f4_trace`, in the Weyl algebra.
    #[example("nd_weyl_f4_trace([x*dx-2, dx^5], [x,dx], 1, 1, 0);" => "[dx*x-2,dx^3]")]
    #[options(TUNING)]
    fn nd_weyl_f4_trace(
        call,
        f: Elements,
        vars: VarList,
        homo: Homogenise,
        m: TraceModulus,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = m.applied_to(switched(call, F4).homogenising(homo.0));
        BasisCall::weyl(call, &f, &vars, OWN_FIELD, &order)?.with_options(call, method)
    }

    /// As `nd_gr_postproc`, in the Weyl algebra.
    #[example("nd_weyl_gr_postproc([x, dx], [x,dx], 0, 0, 1);" => "0")]
    fn nd_weyl_gr_postproc(
        call,
        g: Elements,
        vars: VarList,
        p: Characteristic,
        order: OrderArgument,
        check: bool,
    ) -> Result<Value> {
        BasisCall::weyl(call, &g, &vars, &p, &order)?.postprocessed(check)
    }

    /// As `nd_nf`, by left multiples in the Weyl algebra.
    #[example("nd_weyl_nf(dx^3, [dx^2-x], [x,dx], 0, 0);" => "dx*x+1")]
    fn nd_weyl_nf(
        call,
        f: ModuleElement,
        reducers: Elements,
        vars: VarList,
        order: OrderArgument,
        p: Characteristic,
    ) -> Result<Value> {
        let algebra = Commutation::weighted_weyl(vars.len(), call.algebra.weights());
        normal_form(call, &f, &reducers, &vars, &order, &p, algebra)
    }

    /// As `dp_gr_main`, in the Weyl algebra.
    #[example("dp_weyl_gr_main([x, dx], [x,dx,h], 0, 0, 0);" => "[dx,x,h^2]")]
    fn dp_weyl_gr_main(
        call,
        f: Elements,
        vars: VarList,
        homo: Homogenise,
        m: TraceModulus,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = switched(call, Algorithm::Buchberger).homogenising(homo.0);
        let method = if m.is_zero() { method } else { m.applied_to(method) };
        BasisCall::weyl(call, &f, &vars, OWN_FIELD, &order)?.setting_order(call, &method, order)
    }

    /// As `dp_gr_mod_main`, in the Weyl algebra.
    #[example("dp_weyl_gr_mod_main([x^5, dx^3], [x,dx], 0, 3, 0);" => "[dx^3,x^5]")]
    fn dp_weyl_gr_mod_main(
        call,
        f: Elements,
        vars: VarList,
        homo: Homogenise,
        p: Prime,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = switched(call, Algorithm::Buchberger).traced(homo.0);
        BasisCall::weyl(call, &f, &vars, &p, &order)?.setting_order(call, &method, order)
    }

    /// As `dp_f4_main`, in the Weyl algebra.
    #[example("dp_weyl_f4_main([x*dx-2, dx^5], [x,dx], 0);" => "[dx*x-2,dx^3]")]
    fn dp_weyl_f4_main(call, f: Elements, vars: VarList, order: OrderArgument) -> Result<Value> {
        let method = switched(call, F4);
        BasisCall::weyl(call, &f, &vars, OWN_FIELD, &order)?.setting_order(call, &method, order)
    }

    /// As `dp_f4_mod_main`, in the Weyl algebra.
    #[example("dp_weyl_f4_mod_main([x^5, dx^3], [x,dx], 3, 0);" => "[dx^3,x^5]")]
    fn dp_weyl_f4_mod_main(
        call,
        f: Elements,
        vars: VarList,
        p: Prime,
        order: OrderArgument,
    ) -> Result<Value> {
        let method = switched(call, F4);
        BasisCall::weyl(call, &f, &vars, &p, &order)?.setting_order(call, &method, order)
    }
}
