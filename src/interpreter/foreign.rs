//! What functions of Singular, Maple, Mathematica, Sage, Macaulay2 and Magma are called here.

/// A call as it is written here, and the other systems' names for it, in lower case and without `_`.
const NAMES: &[(&str, &str)] = &[
    (
        "groebner(F,V)",
        "std stdfglm stdhilb slimgb modstd sba gb gbasis basis groebnerbasis grobner grobnerbasis gröbner reducedgroebnerbasis",
    ),
    ("res(x,f,g)", "resultant"),
    ("discriminant(f,x)", "discrim disc poldisc"),
    ("fctr(f)", "factor factors factorize factorise factorization factorisation factorlist"),
    ("pari(factor,n)", "ifactor ifactors factorinteger primefactors factorint"),
    ("pari(isprime,n)", "isprime primeq ispseudoprime"),
    ("pari(nextprime,n)", "nextprime"),
    ("sqfr(f)", "sqrfree squarefree factorsquarefree factorsquarefreelist squarefreedecomposition"),
    (
        "solve(F,V)",
        "nsolve fsolve solveset roots realroots realroot variety allroots findroot laguerresolve isolate",
    ),
    ("count_real_roots(f)", "nrroots countroots numberofrealroots"),
    ("normal_form(f,F,V), or divide(f,F,V) for the quotients too", "reduce nf normalform"),
    ("divide(f,F,V)", "division polynomialreduce reduced multivariatedivision"),
    ("s_polynomial(f,g,V)", "spoly spolynomial spol"),
    ("subst(f,x,a), or evaluate(f,V,P) for several at once", "subs sub substitute replaceall"),
    ("taylor(f,x,n)", "series jet mtaylor"),
    ("jacobian(F,V)", "jacob jacobianmatrix gradient grad"),
    ("minors(M,k)", "minor"),
    ("kernel(M)", "ker nullspace matker rightkernel"),
    ("rank(M)", "matrixrank matrank"),
    ("trace(M)", "tr"),
    ("transpose(M)", "mattranspose"),
    ("identity(n)", "eye identitymatrix unitmat matid"),
    ("charpoly(M,t)", "characteristicpolynomial"),
    ("solve(charpoly(M,t),t)", "eigenvalues eigenvals"),
    ("milnor_number(f,V)", "milnor milnornumber"),
    ("tjurina_number(f,V)", "tjurina tjurinanumber"),
    ("tangent_cone(F,V)", "tangentcone"),
    ("ideal_product(F,G)", "idealproduct"),
    ("ideal_power(F,n)", "idealpower"),
    ("atan2(y,x)", "arctan2 arg"),
    ("diff(f,x)", "derivative differentiate"),
    ("deg(f,x)", "degree exponent"),
    ("mindeg(f,x)", "ldegree valuation"),
    ("coef(f,n,x)", "coeff coeffs coefficient coefficients coefficientlist"),
    ("leading_coefficient(f,V)", "lc lcoeff leadcoef leadcoefficient leadingcoefficient"),
    ("leading_monomial(f,V)", "lm leadmonom leadmonomial leadingmonomial"),
    ("leading_term(f,V)", "lt lead leadterm leadingterm"),
    ("p_terms(f,V,order)", "monomials monomiallist terms"),
    ("vars(f)", "indets variables support"),
    ("red(f)", "simplify normal cancel together fullsimplify ratsimp"),
    ("nm(f)", "numer numerator"),
    ("dn(f)", "denom denominator"),
    ("sdiv(f,g,x)", "quo polynomialquotient"),
    ("srem(f,g,x)", "rem polynomialremainder"),
    ("sqr(f,g,x)", "quorem quotientremainder polynomialquotientremainder"),
    ("gcd(f,g)", "polynomialgcd greatestcommondivisor"),
    ("lcm(f,g)", "polynomiallcm leastcommonmultiple"),
    ("cont(f)", "content"),
    ("ptozp(f)", "primpart primitivepart cleardenom"),
    ("ideal_eliminate(F,V,W)", "eliminate elim eliminationideal"),
    ("ideal_intersection(F,G,V)", "intersect intersection"),
    ("ideal_quotient(F,G,V)", "quotient colon colonideal idealquotient"),
    ("ideal_saturation(F,G,V)", "sat saturate saturation"),
    ("ideal_radical(F,V)", "radical"),
    ("ideal_dim(F,V)", "dim dimension hilbertdimension krulldimension"),
    ("ideal_degree(F,V)", "vdim mult multiplicity vectorspacedimension"),
    ("ideal_member(f,F,V)", "idealmembership issubset"),
    ("ideal_lift(f,F,V)", "lift liftstd"),
    ("zero_dim(G,V,order)", "iszerodimensional"),
    ("dp_mbase(heads)", "kbase normalset normalbasis"),
    ("syzygies(F,V)", "syz syzygy syzygymodule"),
    ("hilbert_series(F,V,t)", "hilb hilbertseries poincare"),
    ("hilbert_polynomial(F,V,t)", "hilbpoly hilbertpolynomial"),
    ("primadec(F,V)", "primdecgtz primdecsy primarydecomposition completeprimarydecomposition"),
    (
        "primedec(F,V)",
        "minassgtz minasschar minimalprimes decompose primedecomposition minimalassociatedprimes",
    ),
    ("tolex(G,V,order,W)", "fglm transformedbasis changeorder"),
    ("gb_walk(G,V,order,target)", "walk groebnerwalk"),
    ("minipoly(G,V,order,f,t)", "minpoly minimalpolynomial univariatepolynomial"),
    ("cgs(F,V)", "grobcov cgsdr comprehensivesystem"),
    ("homogenize(f,V,h), or ideal_homogenize(F,V,h) for an ideal", "homog homogenise"),
    ("det(M)", "determinant"),
    ("invmat(M)", "inverse matrixinverse"),
    ("length(L)", "len nops numelems"),
    ("qsort(L)", "sort sorted"),
    ("fac(n)", "factorial"),
    ("ibin(n,k)", "binomial binom"),
    ("x^(1/2), or dsqrt(x) for a double", "sqrt"),
    ("log(x)", "ln"),
    ("eval(e), or deval(e) for a double", "evalf numericalapprox float"),
    ("ceil(x)", "ceiling"),
    ("rint(x)", "round"),
    ("a % m", "mod modp"),
    ("inv(a,m)", "inversemod modularinverse"),
    ("rtostr(value)", "str string tostring"),
    ("load(\"file\")", "read execute needspackage loadpackage with"),
    ("quit", "exit"),
];

/// Names that need no counterpart.
const NEEDLESS: &[(&str, &str)] = &[
    ("polynomials are always expanded", "expand"),
    (
        "an ideal is a list of polynomials, as in groebner([x^2-1,x-y],[x,y])",
        "ideal polynomialideal",
    ),
    (
        "lower-case names are indeterminates, and no ring is declared",
        "ring polynomialring symbols symbol",
    ),
];

/// What to write in place of a call of `name`, or of the method `value.name`.
pub fn advice(name: &str) -> Option<String> {
    let key = name.rsplit('.').next()?.to_lowercase().replace('_', "");
    let find = |table: &[(&'static str, &str)]| {
        table.iter().find(|entry| entry.1.split(' ').any(|other| other == key)).map(|entry| entry.0)
    };
    find(NAMES)
        .map(|ours| format!("here that is {ours}"))
        .or_else(|| find(NEEDLESS).map(str::to_owned))
}
