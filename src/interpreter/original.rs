//! The builtins that Risa/Asir has too.
//!
//! An old script may use any other name as an indeterminate, so a builtin that `rasir` adds must not
//! show in `vtype` or `ord`. The list is closed: new builtins need no entry.

const NAMES: &str = "\
    abs access acos acosh af af_noalg alg algptorat algtodalg algv append args asciitostr asin \
    asinh asq assoc atan atanh bload bsave cadr call car cddr cdr ceil clear_tb close_file \
    coef cola colm colx conj cons cont cos cosh count_real_roots cputime cr_gcda ctrl \
    currenttime cyclic dabs dacos dalgtoalg dasin datan dceil dcos dcurrenttime defpoly deg \
    det deval dexp dfloor diff dlog dn dp_dehomo dp_dtop dp_etov dp_f4_main dp_f4_mod_main \
    dp_gr_flags dp_gr_main dp_gr_mod_main dp_gr_print dp_hc dp_hm dp_homo dp_ht dp_lcm dp_mag \
    dp_mbase dp_mod dp_nf dp_nf_mod dp_ord dp_prim dp_ptod dp_ptozp dp_rat dp_red dp_red_mod \
    dp_redble dp_rest dp_set_sugar dp_set_weight dp_sort dp_sp dp_sp_mod dp_subd dp_sugar \
    dp_td dp_terms dp_true_nf dp_true_nf_mod dp_vtoe drint dsin dsqrt dtan ediff end error \
    eval eval_quote eval_str exp fac fctr flist floor fprintf funargs functor gb_comp gc gcd \
    gcdz get_byte get_element_at get_element_names get_line get_struct_name getenv getopt \
    getpid gr gr_minipoly gr_mod hcyclic heap help hgr hgr_mod hkatsura hmlist iand ibin idiv \
    ifplot igcd ilcm imag import inttorat inv invmat ior iqr irem ishift isqrt ixor katsura \
    length lex_hensel lex_hensel_gsl lex_tl list load log lprime lrandom ltov map mapat mat \
    mat_col matc matr matrix mindeg minipoly minipolym modfctr module_definedp module_list \
    nconc nd_btog nd_det nd_f4 nd_f4_trace nd_gr nd_gr_postproc nd_gr_trace nd_nf nd_sba \
    newalg newbytearray newmat newstruct newvect nm nmono ntype open_file ord output p_nf \
    p_nf_mod p_terms p_true_nf pari plot pow prim primadec prime primedec print printf psubst \
    ptozp put_byte put_element_at pwd qsort quit quote random rattoalgp real recmap red \
    remainder remove_file replca replcd res reverse rint rowa rowm rowx rtostr sdiv sdivm \
    set_field setbprec setmod setprec shell simpalg sin sinh size sleep sp sp_noalg sp_norm \
    sprintf sqfr sqr sqrm srem sremainder sremm str_chr str_len string_to_tb strtoascii strtov \
    struct_type sturm sub_str subst tan tanh tb_to_string tdiv time timer tolex tolex_gsl \
    tolex_tl tolexm toplevel tstart tstop type uc ufctrhint var vars vect vector version \
    vs_dim vtol vtype which write_to_tb zero_dim";

pub fn is_original(name: &str) -> bool {
    NAMES.split(' ').any(|other| other == name)
}
