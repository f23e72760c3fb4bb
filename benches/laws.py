"""The laws of the sweep. Each is an expression in the generators F, the characteristic P and the order O."""

from collections.abc import Sequence
from dataclasses import dataclass

PRELUDE = """
def same(L) { for (M = cdr(L); M != []; M = cdr(M)) if (car(M) != car(L)) return 0; return 1; }
def dot(C, F) { for (S = 0; F != []; F = cdr(F), C = cdr(C)) S += car(C)*car(F); return S; }
def total(L) { for (S = 0; L != []; L = cdr(L)) S += car(L)[1]; return S; }
def meet(L, V, P) {
    for (I = [1]; L != []; L = cdr(L)) I = ideal_intersection(I, car(L), V | mod=P);
    return I;
}
def field(X, P) { return X^P-X; }
def product(L) { for (S = 1; L != []; L = cdr(L)) S *= car(L)[0]^car(L)[1]; return S; }
def inflated(F, K) { return subst(F, x, x^K, y, y^K, z, z^K); }
def vectors(F) { for (L = [], G = reverse(F); F != []; F = cdr(F), G = cdr(G)) L = cons([F[0], y*G[0]+z], L); return L; }
def scaled(F, P) { return P ? F % P : ptozp(F); }
def agrees(G, Given, P) { return gb_comp(G, map(scaled, Given, P)); }
def is_complex(L, P) {
    for (; length(L) > 1; L = cdr(L))
        for (M = L[0]*L[1], I = 0; I < size(M)[0]; I++)
            if (!ideal_equal(vtol(M[I]), 0, [x,y,z] | mod=P)) return 0;
    return 1;
}
def specialises(F, V, P, O) {
    for (S = cgs(F, V, O | mod=P), U = -1; U < 3; U++)
        if (cgs_at(S, [[u,U],[v,1-U]]) != nd_gr(subst(F, u, U, v, 1-U), V, P, O)) return 0;
    return 1;
}
def holds(Formula) {
    if ((C = fop(Formula)) > 3) return (fargs(Formula)[0] == 0) == (C == 8);
    for (All = C == 0 || C == 3, L = fargs(Formula); L != []; L = cdr(L)) if (holds(L[0]) != All) return !All;
    return All;
}
def outcome(S, U) {
    for (L = []; S != []; S = cdr(S)) if (holds(subst(S[0][0], u, U))) L = cons(S[0][1], L);
    return length(L) == 1 ? L[0] : error("the cases are no partition");
}
def count(F, V) { return ideal_dim(F, V) > 0 ? -1 : length(solve(F, V)); }
def counts(F, V) {
    for (S = classify(F, V), U = -1; U < 3; U++) if (outcome(S, U) != count(subst(F, u, U), V)) return 0;
    return 1;
}
def put(F, V, Point) { for (I = 0; I < length(V); I++) F = subst(F, V[I], Point[I]); return F; }
def norm(Z) { return abs(real(Z))+abs(imag(Z)); }
def near(P, Q) { return P == [] || norm(eval(P[0], 400)-Q[0]) <= 1e-12*norm(Q[0])+1e-40 && near(cdr(P), cdr(Q)); }
def is_among(Q, Points) { for (; Points != []; Points = cdr(Points)) if (near(Points[0], Q)) return 1; return 0; }
def matches(Points, F, V) {
    if (ideal_dim(F, V) > 0) return 1;
    for (L = Numbers = solve(F, V); L != []; L = cdr(L)) if (!is_among(L[0], Points)) return 0;
    return length(Numbers) == length(Points);
}
def solves_cases(F, V) {
    for (S = solve(F, V | cases=1), U = -1; U < 3; U++)
        if (ideal_dim(I = subst(F, u, U), V) < 1 && !matches(subst(outcome(S, U), u, U), I, V)) return 0;
    return 1;
}
def lies_on(Points, F, V) {
    for (; Points != []; Points = cdr(Points))
        for (L = put(F, V, subst(Points[0], x, 101/7, y, 103/11, z, 107/13)); L != []; L = cdr(L)) if (L[0] != 0) return 0;
    return 1;
}
V = [x,y,z]$ A = newalg(t^2+t+1)$ W = [p1,p2,x,p3,y,p4,p5,z]$ D = [x,y,z,dy]$
"""

PRIMES = (2, 3, 7, 32003, 2**31 - 1, 2**32 - 5, 2**32 + 15, 2**62 - 57, 2**63 - 25, 2**89 - 1)
ANY = (0, 0, 0, 0, *PRIMES)


@dataclass(frozen=True)
class Law:
    holds: str
    """`K` is an exponent near a boundary of the packing, and `E` is the reduced basis of the peer's ideal."""
    characteristics: Sequence[int] = ANY
    constants: Sequence[str] = ()
    """What else coefficients may hold."""
    peer: str = ""
    """An ideal in Singular, where F is the ideal, G its last generator and H the others."""
    weight: int = 4


def versus(call: str, peer: str, characteristics: Sequence[int] = (0, 0, 2, 7, 32003)) -> Law:
    """The call gives the peer's ideal. It takes the last generator as `G`, and the others as `H`."""
    return Law(f"agrees(groebner({call},V|mod=P,order=O),E,P)", characteristics, peer=peer, weight=1)


LAWS = {
    "bases": Law("same([groebner(F,V|mod=P,order=O), nd_gr(F,V,P,O), nd_f4(F,V,P,O), nd_sba(F,V,P,O)])"),
    "traces": Law("same([nd_gr(F,V,0,O), nd_gr_trace(F,V,1,1,O), nd_f4_trace(F,V,0,1,O)])", (0,)),
    "fields": Law("groebner(F,V|mod=P) == nd_gr(F,V,P,0)", (0, 0, 5), ("A", "u")),
    "packing": Law("same([inflated(nd_gr(F,V,P,O),K), nd_gr(I=inflated(F,K),W,P,O), nd_f4(I,W,P,O)])"),
    "orders": Law("same([nd_gr(F,V,P,2), P ? tolexm(G=nd_f4(F,V,P,0),V,0,V,P) : tolex(G=gr(F,V,0),V,0,V)])"),
    "walk": Law("gb_walk(nd_gr(F,V,P,0),V,0,O|mod=P) == nd_gr(F,V,P,O)", weight=2),
    "cofactors": Law("ideal_equal([dot(ideal_lift(x*G[0],F,V|mod=P),F)-x*G[0]],0,V|mod=P)", weight=2),
    "radical": Law("ideal_equal(ideal_radical(F,V|mod=P), meet(primedec(F,V|mod=P),V,P), V|mod=P)"),
    "primary": Law("ideal_equal(F, meet(map(car, primadec(F,V|mod=P)),V,P), V|mod=P)"),
    "primary, with roots": Law(
        "ideal_equal(F, meet(map(car, primadec(F,V|mod=P)),V,P), V|mod=P)", (0, 0, 2), ("A",), weight=1
    ),
    "complex points": Law(
        "ideal_dim(F,V) != 0 || total(S = solve(F,V|multiplicity=1)) == ideal_degree(F,V)"
        " && length(S) == ideal_degree(ideal_radical(F,V),V)",
        (0,),
    ),
    "signs": Law(
        "ideal_dim(F,V) != 0 || length(solve(F,V|real=1))"
        " == length(solve(cons(x*y @> z,F),V)) + length(solve(cons(x*y @<= z,F),V))",
        (0,),
    ),
    "modular points": Law(
        "length(solve(F,V|mod=P)) == ideal_degree(append(F,map(field,V,P)),V|mod=P)", (2, 3, 5, 17), weight=2
    ),
    "syzygies": Law("ideal_equal(map(dot,syzygies(F,V|mod=P),F),0,V|mod=P)", weight=2),
    "resolutions": Law("is_complex(free_resolution(F,V|mod=P),P)", weight=2),
    "modules": Law("same([groebner(M=vectors(F),V|mod=P,order=[O%2,0]), nd_gr(M,V,P,[O%2,0]), nd_f4(M,V,P,[O%2,0])])"),
    "weyl": Law("nd_weyl_gr(F,D,P,O%2) == nd_weyl_f4(F,D,P,O%2)", weight=2),
    "cgs": Law("specialises(F,V,P,O)", (0, 0, 3, 32003), ("u", "v"), weight=1),
    "exact points": Law("ideal_dim(F,V) > 0 || matches(solve(F,V|exact=1),F,V)", (0,), weight=1),
    "generic points": Law(
        "ideal_dim(F,V) > 0 || matches(subst(solve(F,V),u,1009/997),subst(F,u,1009/997),V)", (0,), ("u",), weight=1
    ),
    "families": Law("lies_on(solve(F,V|families=1),F,V)", (0,), weight=1),
    "cases": Law("solves_cases(subst(F,z,1),[x,y])", (0,), ("u",), weight=1),
    "classification": Law("counts(subst(F,z,1),[x,y])", (0,), ("u",), weight=1),
    "factors": Law("F[0] == 0 || simpalg(product(af(F[0]*x*y,[A]))-F[0]*x*y) == 0", (0,), ("A",), weight=1),
    "gcd": Law("F[0]*G[0] == 0 || tdiv(gcd(F[0]*(x+G[0]),F[0]*G[0]),F[0]) != 0", (0,), weight=2),
    "Singular's basis": versus("F", "F"),
    "Singular's quotient": versus("ideal_quotient(H,G,V|mod=P)", "quotient(H,G)"),
    "Singular's saturation": versus("ideal_saturation(H,G,V|mod=P)", "sat(H,G)[1]"),
    "Singular's intersection": versus("ideal_intersection(H,G,V|mod=P)", "intersect(H,G)"),
    "Singular's elimination": versus("ideal_eliminate(F,V,[x]|mod=P)", "eliminate(F,x)"),
    "Singular's radical": versus("ideal_radical(F,V|mod=P)", "radical(F)", (0, 32003)),
}
