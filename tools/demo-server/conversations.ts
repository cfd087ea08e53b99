// What the demo starts with. Every person, place, firm and figure here is invented.
export type Author = 'journalist' | 'nightdesk';

export type Turn =
  | { readonly message: string }
  | { readonly file: string; readonly content: string }
  | { readonly reply: string; readonly by: Author };

export interface Conversation {
  readonly designation: string;
  /** When the last turn was. */
  readonly hoursAgo: number;
  readonly starred?: boolean;
  /** The turns up to the last reply have been seen by its author. These accounts have seen them all. */
  readonly seenBy?: readonly Author[];
  readonly turns: readonly Turn[];
}

export const CONVERSATIONS: readonly Conversation[] = [
  {
    designation: 'tidal ledger',
    hoursAgo: 2,
    starred: true,
    turns: [
      {
        message:
          'I work in accounts at the Port of Averley. We have paid three times for dredging the same berth, and I have never seen a dredger there.',
      },
      {
        reply: 'Thank you for writing. Do you have invoices? Please use no work computer or printer to get them.',
        by: 'journalist',
      },
      { message: 'Here is the extract. Each payment is just under the 250,000 that would need the board to sign.' },
      {
        file: 'berth 7 payments.csv',
        content:
          'date,payee,work,amount\n4 March,Greywater Marine,Dredging berth 7,248900\n11 June,Greywater Marine,Dredging berth 7,249400\n2 September,Greywater Marine,Dredging berth 7,247750\n',
      },
      {
        reply: 'This is useful. How many people can see that ledger? We want to be sure that it does not point to you.',
        by: 'nightdesk',
      },
      { message: 'About fifteen, and the auditors. A fourth invoice came in this morning.' },
    ],
  },
  {
    designation: 'patient kiln',
    hoursAgo: 9,
    turns: [
      { message: '我在青岚化工厂的化验室工作。每次环保检查之前，主管都让我们用自来水稀释废水样本。' },
      { reply: '谢谢您的来信。您有原始的检测记录吗？请先确保自己的安全。', by: 'nightdesk' },
      { message: '附件是最近三个月的真实数据和上报数据。请不要公开具体日期。' },
      {
        file: 'samples.csv',
        content: '月份,实测化学需氧量,上报化学需氧量\n第一个月,412,48\n第二个月,388,45\n第三个月,455,47\n',
      },
    ],
  },
  {
    designation: 'woven compass',
    hoursAgo: 27,
    starred: true,
    turns: [
      { message: 'أعمل في مستودع أدوية تابع لمستشفى حكومي. طُلب منا تغيير تواريخ الصلاحية على أكثر من 300 علبة.' },
      { reply: 'شكرًا على ثقتك. هل وصلت هذه الأدوية إلى المرضى؟ لا تذكر اسمك من فضلك.', by: 'journalist' },
      { message: 'نعم، خرجت الدفعة الأولى يوم الأحد. رقم الدفعة B-2291.' },
    ],
  },
  {
    designation: 'sleepless almanac',
    hoursAgo: 55,
    turns: [
      {
        message:
          'Ask Fernhollow Care how many staff were on duty on the night of the storm. The rota says six. There were two of us, for forty-one residents.',
      },
    ],
  },
  {
    designation: 'copper orchard',
    hoursAgo: 98,
    seenBy: ['journalist'],
    turns: [
      {
        message:
          'El ayuntamiento de Valdeniebla adjudicó los comedores escolares a una empresa creada nueve días antes. El dueño es cuñado del concejal.',
      },
      {
        file: 'Acta de adjudicación.txt',
        content:
          'Expediente 114: comedores escolares\nOfertas recibidas: 3\nOfertas excluidas por defecto de forma: 2\nAdjudicataria: Cocinas del Páramo\n',
      },
      {
        reply:
          'Gracias. Vamos a comprobarlo en el registro mercantil. ¿Sabe por qué se excluyeron las otras dos ofertas?',
        by: 'journalist',
      },
    ],
  },
  {
    designation: 'half-lit viaduct',
    hoursAgo: 170,
    seenBy: ['nightdesk'],
    turns: [
      {
        message:
          'Die Prüfberichte für die Talbrücke Erlengrund wurden nachträglich geändert. Aus „sofort sperren“ wurde „weiter beobachten“.',
      },
      { reply: 'Vielen Dank. Haben Sie beide Fassungen?', by: 'nightdesk' },
      { message: 'Nur die erste. An die zweite komme ich nach meinem Urlaub.' },
    ],
  },
  {
    designation: 'velvet turnstile',
    hoursAgo: 245,
    seenBy: ['journalist', 'nightdesk'],
    turns: [
      { message: 'Our app keeps recording location after people switch it off, and we sell the result. Legal knows.' },
      {
        file: 'planning notes.md',
        content:
          '# Weekly planning\n\n- Opt-out hides the map. Collection continues.\n- Legal asked for a fix. Deferred until the data contract is renewed.\n',
      },
      {
        reply: 'Could we see this for ourselves on a phone of our own? Tell us which version to install.',
        by: 'journalist',
      },
      { message: 'Anything from 5.2 on. Watch the traffic ten minutes after the screen locks.' },
      { reply: 'We have reproduced it. We will tell you before we approach the company.', by: 'journalist' },
    ],
  },
  {
    designation: "miller's lantern",
    hoursAgo: 340,
    seenBy: ['nightdesk'],
    turns: [
      {
        message:
          "À l'abattoir de Saint-Orvel, nous connaissons la date des contrôles « inopinés » une semaine à l'avance.",
      },
      { reply: 'Merci. Comment êtes-vous prévenus : par écrit ou de vive voix ?', by: 'nightdesk' },
    ],
  },
  {
    designation: 'distant samovar',
    hoursAgo: 460,
    turns: [
      {
        message:
          'За документами ремонт нашої школи завершено ще навесні. Насправді дах досі протікає, а підрядник зник.',
      },
    ],
  },
  {
    designation: 'cautious pebble',
    hoursAgo: 620,
    seenBy: ['journalist'],
    turns: [
      { message: 'Does anyone read this? I want to know before I send anything.' },
      { reply: 'Yes, every working day. Take your time, and keep your codename somewhere safe.', by: 'journalist' },
    ],
  },
];
