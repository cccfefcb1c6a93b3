// What Disco, Celonis, bupaR, Apromore, Prosimos, pm4py and people call the columns of a log, the surest name first.

export const ROLES = ['case', 'activity', 'time', 'start', 'resource', 'lifecycle'] as const;
export type Role = (typeof ROLES)[number];

const ID = '(id|key|no|nr|num|number|nummer|identifier|code|ref|reference)';
const MOMENT = '(timestamp|datetime|time|date|ts|at|on)';
const BUSINESS_OBJECT =
  '(order|ticket|incident|patient|request|service|claim|application|invoice|session|job|issue|document|loan|visit|' +
  'auftrag|auftrags|bestell|vorgang|vorgangs|pedido|commande|purchaseorder|salesorder|workflow|journey)';

const NAMES: Record<Role, string[]> = {
  case: [
    'caseconceptname',
    'caseid',
    `case${ID}`,
    `${ID}case`,
    'case',
    `trace${ID}?`,
    'casename',
    `proc(ess)?inst(ance)?${ID}?`,
    `process${ID}`,
    `(id)?(de|del|do|du)?(fall|caso|cas|zaak|dossier)${ID}?`,
    `.+case${ID}`,
    `${BUSINESS_OBJECT}${ID}`,
    `(ebeln|vbeln|belnr|banfn|aufnr|einkaufsbeleg|verkaufsbeleg|(purchasing|sales)doc(ument)?${ID}?)`,
    `instance${ID}?`,
    '(ticket|incident|patient|session|claim|order|auftrag)',
  ],
  activity: [
    '(event)?conceptname',
    'activity',
    'activity(name|label|en)',
    'activity[a-z]{2}(?<!id)',
    '(act|flownode|element)name',
    'activity(id|key|code|description)',
    '(act|flownode)id',
    'activitytype',
    '(aktivitat|aktivitaet|activite|actividad|atividade|attivita|activiteit|tatigkeit)',
    'event(name)?',
    'task(name)?',
    'operation(name)?',
    '(process)?step(name)?',
    'action(name)?',
    'handling',
    '(ereignis|schritt|tarea|tache|etape|evento)',
    'event(type|label|description)',
    // A row of a change log is named by the status that it leads to.
    '(to|new|next|target)(status|state|stage|value|string)(name)?',
    '(status|state|stage)(to|new|after|neu)|neuerstatus',
  ],
  time: [
    'timetimestamp',
    `(complete|completed|completion|end|ended|finish|finished)${MOMENT}`,
    `${MOMENT}(complete|end)`,
    '(complete|end|ende|fin)',
    '(event)?timestamp',
    `event${MOMENT}`,
    `(activity|task)(end)?${MOMENT}`,
    '(datetime|dateandtime|zeitstempel|zeitpunkt|horodatage|fechahora|endzeit|enddatum)',
    '(date|datum|fecha|data|day)',
    '(time|zeit|ts|when)',
  ],
  start: [
    'starttimestamp',
    `(event|activity|task)?(start|started|begin)${MOMENT}`,
    `${MOMENT}start`,
    '(start|begin|beginn|debut|inicio|startzeit|startdatum)',
  ],
  resource: [
    'orgresource',
    'resource',
    'resource(id|name)',
    '(ressource|recurso|risorsa|bearbeiter|mitarbeiter|benutzer|usuario|utilisateur|medewerker)',
    '(originator|performer|performedby|executedby)',
    '(user|employee|agent|operator|worker|actor|staff|assignee)(name|id)?',
  ],
  lifecycle: ['lifecycletransition', 'lifecycle(id)?', '(registrationtype|transition)'],
};

const ID_NAME = /(^|[^a-zA-Z])(id|ID|Id)s?$|[a-z](Id|ID)$/;
/** SAP's fields for the item of a purchase, sales, accounting or requisition document, and their plain names. */
const ITEM_NAME = /^(ebelp|posnr|buzei|bnfpo|(.*(doc|document|order|line))?(item|pos|position|line)(no|nr|number)?)$/;
const SORTING_NAME =
  /^(activity|event)?(sort(ing|ierung)?(order|key|index|column|value)?|seq(uence)?(no|nr|num|number)?)$|^(activity|event)(order|index)$/;

const PATTERNS = new Map(ROLES.map((role) => [role, NAMES[role].map((name) => new RegExp(`^(?:${name})$`))]));

/** Without capitals, accents, punctuation or a remark in brackets. */
export function plainName(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=.)[([].*[)\]]$/, '')
    .replace(/[^\p{L}\d]/gu, '');
}

/** How surely a name means a role, from 0 for the surest; `undefined` if it does not. */
export function rankOf(role: Role, name: string): number | undefined {
  if (name.length > 200) return undefined;
  const plain = plainName(name);
  const rank = PATTERNS.get(role)?.findIndex((pattern) => pattern.test(plain)) ?? -1;
  if (rank < 0) return undefined;
  // `case:ref` is an attribute of the case, and so is its id only where nothing is called the case outright.
  return role === 'case' && rank > NAMES.case.indexOf('caseid') && caseKeyOf(name)
    ? Math.max(rank, NAMES.case.indexOf('casename') + 0.5)
    : rank;
}

/** The key of a column that belongs to the case: `case:age`, or `(case) age` as Disco writes it. */
export function caseKeyOf(name: string): string | undefined {
  return /^(?:case:|\(case\) ?)(.+)$/is.exec(name)?.[1];
}

export function namesAnId(name: string): boolean {
  return ID_NAME.test(name);
}

/** Whether it names the number of an item within a document, which means nothing without the document's. */
export function namesAnItem(name: string): boolean {
  return name.length < 60 && ITEM_NAME.test(plainName(name));
}

/** Whether it names what breaks ties in time: Celonis's `_SORTING`, bupaR's `.order`, a sequence number. */
export function namesASorting(name: string): boolean {
  return name === '.order' || SORTING_NAME.test(plainName(name));
}
