/** The user's answers, for what the source does not settle. Each also overrules the source. */
export interface LearnAnswers {
  addressBits?: number;
  /** The address of the page register, or `none`. */
  pageRegister?: number | 'none';
  defines?: string[];
}
