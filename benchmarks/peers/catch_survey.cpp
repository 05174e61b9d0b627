// Catch-survey analysis with one paired survey, in TMB: the peer of the `catch-survey-refit` benchmark.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_VECTOR(landed);
  DATA_VECTOR(recruit_index);
  DATA_VECTOR(post_recruit_index);
  DATA_SCALAR(m);
  DATA_SCALAR(recruit_catchability);
  DATA_SCALAR(catch_sd);
  DATA_SCALAR(survey_sd);
  DATA_INTEGER(reference_years);
  PARAMETER(log_q);
  PARAMETER(log_post_recruits);
  PARAMETER_VECTOR(log_recruits);
  PARAMETER_VECTOR(log_f);

  Type loss = 0, reference = 0, post_recruits = exp(log_post_recruits);
  for (int year = 0; year < landed.size(); year++) {
    Type numbers = post_recruits + exp(log_recruits(year)), f = exp(log_f(year)), survival = exp(-f - m);
    loss -= dnorm(log(landed(year)), log(f / (f + m) * numbers * (1 - survival)), catch_sd, true);
    loss -= dnorm(log(recruit_index(year)), log_q + log(recruit_catchability) + log_recruits(year), survey_sd, true);
    loss -= dnorm(log(post_recruit_index(year)), log_q + log(post_recruits), survey_sd, true);
    if (year < reference_years) reference += numbers / reference_years;
    post_recruits = numbers * survival;
  }

  Type log_status = log((post_recruits + exp(log_recruits.mean())) / reference);
  ADREPORT(log_status);
  return loss;
}
