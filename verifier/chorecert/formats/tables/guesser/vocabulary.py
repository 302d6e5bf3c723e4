"""Words that hint at what a label is. They are evidence only: a label in none of these lists is still read.

The lists are model-written, and frozen: a sheet that they get wrong takes an option, not another word.
Each word is in lower case, without accents.
"""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# What the names in a column can be headed, besides the words of `words.ROLES`.
AGENT_NOUNS = _words(
    """employee staff engineer developer flatmate housemate roommate teammate colleague volunteer
    helper ta tutor assistant technician operator cleaner nurse doctor resident student teacher
    reviewer driver partner parent kid child children participant user runner machine van truck
    courier crew squad mitarbeiter personen wer personne qui persona quien pessoa persoon osoba имя
    сотрудник 姓名 成员 名前 担当者 이름"""
)
ITEM_NOUNS = _words(
    """duty duties shift test testcase spec ticket activity activities errand responsibility
    responsibilities assignment work todo what issue story stories bug case file filename path nodeid
    step piece part parcel package box order project course lesson session slot event aufgabe aufgaben
    tatigkeit dienst tache corvee tarea actividad tarefa compito attivita taak klus zadanie syssla
    задача задание дело 任务 家务 タスク 家事 작업 scenario example"""
)
NAME_NOUNS = _words("name names id key title label summary nom nombre nome naam название 名称")

# What a column can say about each chore.
COSTS = _words(
    """cost costs size sizes time duration durations runtime elapsed timing timings latency hours hour
    hrs hr minutes minute mins seconds second secs sec ms millis milliseconds days weeks effort
    difficulty complexity points pts sp estimate estimates est estimation weight weights length width
    height depth area volume mass kg lbs mm cm km miles distance load workload burden value valuation
    utility disutility price pay reward score rating factor annoyance dislike pain stress energy
    intensity hassle lines loc pages bytes kb mb memory cpu capacity aufwand dauer zeit minuten stunden
    kosten gewicht lange punkte duree temps heures cout poids difficulte duracion tiempo minutos horas
    coste costo peso esfuerzo dificultad tempo durata minuti ore duracao tijd duur czas время минуты
    часы стоимость вес сложность 时间 分钟 时长 难度 時間 分 시간 yuck ick drudgery tedium boredom
    sweat smell noise mess tid minuter minutter timmar timer kesto sure dakika"""
)
COUNTS = _words(
    """count counts times copies quantity quantities qty demand occurrences repeats repetitions reps
    pcs pieces multiplicity many anzahl menge stuck mal cantidad veces quantite fois quantita volte
    quantidade vezes aantal antal antall adet ilosc количество 次数 数量 回数"""
)
RATES = _words(
    """frequency freq often interval every between recurrence repeat period cadence haufigkeit
    frequence frecuencia frequenza frequencia frequentie frekvens siklik частота 频率 頻度"""
)
AMOUNTS = _words("number num amount n runs slots shifts instances units per daily weekly monthly yearly")
LABELS = _words(
    """id ids # no nr index idx row line rank order priority prio importance urgency severity risk
    impact level grade tier version sprint phase stage year month week day date due deadline start end
    begin finish stop timestamp created updated last next status state result outcome done complete
    completed progress passed failed failures errors skipped retries retry attempts assertions flaky
    required optional urgent category type group section room location place zone floor class
    classname suite module tag tags code sku age role email department description details note notes
    comment comments remark remarks link url prioritat priorite prioridad priorita prioridade raum
    zimmer kategorie приоритет 优先级 pos position seq sequence serial lineno scale address outdoor
    outdoors indoor indoors skill fun enjoyment preference flag completion submitted modified started
    finished queued stddev stdev std variance"""
)
PERIODS = _words("per a an each of how number no needed required day week month year sprint weekly monthly")
MODIFIERS = PERIODS | _words(
    """the in to for s h m estimated expected planned actual average avg mean median typical total min
    max minimum maximum approx original remaining spent taken base unit story run running execution exec
    processing setup teardown wall real active waiting travel prep dev qa physical mental task job chore
    test item file people persons current user system p50 p90 p95 p99"""
)
REPEATS = _words("run trial attempt sample try measurement")  # Run 1, Run 2: one cost, measured again
ALSO_GIVEN_NAMES = _words("miles mal ore")
ALSO_SURNAMES = _words("price weeks lines")
CONTAINERS = _words("file filename path project")  # of tests or tickets, which may have names of their own
TIME_UNITS = _words(
    "h hr hrs hour hours min mins minutes d day days wk week weeks weekly month monthly sprint"
)

CHORES = _words(
    """dishes dishwasher laundry cook cooking meal meals dinner lunch breakfast groceries grocery
    shop shopping clean cleaning wash washing mop mopping sweep sweeping dust dusting vacuum
    vacuuming hoover hoovering iron ironing fold tidy scrub wipe empty bins bin trash garbage
    rubbish recycling compost bathroom toilet shower kitchen oven fridge floor floors windows beds
    sheets lawn mow mowing garden gardening weed weeding water plants rake snow gutters ladder dog
    cat pets walk feed car bills taxes repair repairs fix paint sofa piano books boxes phones phone
    post mail keys stock inventory rota call oncall pager triage review reviews deploy deployment
    release build lint docs documentation migration migrations backup backups patch patching audit
    upgrade update cleanup report reports meeting meetings onboarding incident certs renewal drill
    grading marking essays exam lecture delivery pickup night nights weekend weekends morning
    evening monday tuesday wednesday thursday friday saturday sunday
    mon tue wed thu fri abwasch spulen wasche kochen
    putzen einkaufen mull staubsaugen vaisselle lessive menage courses poubelles platos cocinar
    limpiar basura compra посуда уборка стирка 洗碗"""
)

GIVEN_NAMES = _words(
    """aaron abby abdul abigail ada adam aditi aditya adrian agnes ahmad ahmed aiden aiko aisha
    akira alan albert alberto alejandro alex alexander alexandra alexei alfie ali alice alicia
    alison amanda amara amelia ami amina amir amit amy ana ananya anders andre andrea andreas andrei
    andrew andy angela anil anita anja ann anna anne annie anthony anton antonio arjun arthur asha
    ashley astrid aurora ava avi ayesha barbara bea beatriz bella ben beni benjamin bernd beth betty
    bianca bilal bill bjorn bo bob bobby boris brandon brenda brian bruce bruno caleb camila camille
    cara carl carla carlos carmen carol caroline casey catherine cathy cecilia charles charlie
    charlotte chen chiara chidi chloe chris christian christina christine christopher cindy claire
    clara claudia colin connor craig cy cyrus dad daisy dan dana dani daniel daniela danny daria
    dave david dean deb deborah dee deepa deepak denis dennis derek di diana diane diego dina divya
    dmitri dominic don donna dora doug dylan ed eddie edith eduardo edward elena eli elias elif
    elisa elizabeth ella ellen ellie elsa emeka emil emilia emily emma enrique eric erica erik erin
    esther ethan eva evan eve evelyn farah farid fatima fay faye felipe felix fernando finn fiona
    flo florian fran francesca francesco francisco francois frank fred freya fritz gabriel gabriela
    gary gavin gemma george georgia gia gina giovanni giulia giuseppe gordon grace graham grandma
    grandpa greg greta gus hal hamza hana hannah hans harry haruto hassan hazel heather hector heidi
    helen helena helga henri henrik henry hiro hiroshi holly hugo hui hussein ian ibrahim ida igor
    ilya imani imran ines ingrid irene irina iris isaac isabel isabella isabelle isla ivan ivy jack
    jackie jacob jacques jade jake jakob jamal james jamie jan jana jane janet jasmine jason javier
    jay jean jeff jen jenna jennifer jenny jens jeremy jerry jess jesse jessica jia jill jim jimmy
    jin jing jo joan joanna joao joe joel johan johanna johannes john jon jonas jonathan jordan
    jorge jose josef joseph josh joshua joy juan judith judy jules julia julian julie jun jurgen
    justin kai kamal karen karim karin karl kasia kat kate katherine kathy katie katja kavya kay
    keiko keith kelly ken kenji kevin khalid kim kiran kit klaus kofi krishna kumar kurt kwame kyle
    lakshmi lara lars laura lauren layla lea leah lee lei leila lena leo leon leonie lewis li liam
    lily lin lina linda ling lisa liu liv liz logan lola lorenzo lou louis louise luc luca lucas
    lucia lucy luis luisa lukas lukasz luke luna lydia magda maja malik mama manuel mara marc marco
    marcus marek margaret maria mariam marie marina mario mark marko markus marta martha martin
    martina mary maryam mason mateo mathias matt matteo matthew maya meera meg megan mehmet mei
    melanie melissa mia michael michel michelle miguel mika mike mikhail mila milan ming mira miriam
    mo mohamed mohammad mohammed molly mom monica monika morgan muhammad mum mustafa nadia nancy
    naomi natalia natalie natasha nathan ned neha neil nia nick nico nicolas nicole nikhil niklas
    nikos nils nina noah noor nora nour olaf oleg olga oli oliver olivia omar oscar otto owen pablo
    pam paolo papa pat patricia patrick paul paula pavel pedro peggy penny pete peter petra phil
    philip philipp phoebe pia pierre piotr pooja priya quinn rachel rafael rahul raj rajesh ralph
    ramon rana raul ravi ray rebecca ren ricardo richard rick riley rita rob robert roberto robin
    roger rohan ron rosa rose rosie ross roy ruby rui ruth ryan sabine sakura sally salma sam
    samantha sami samir samira samuel sana sandra sanjay santiago sara sarah sasha scott sean
    sebastian sergei sergio seth shane sharon silvia simon simone sofia sonia sophia sophie stefan
    stella stephanie stephen steve steven sue sunil suresh susan susanne sven svetlana sylvia
    takeshi tamar tanya tara tariq taylor ted teresa tess thea theo thomas tiago tim timo tina
    tobias toby todd tom tomas tomasz tommy tony tracy tyler uma ursula usha uwe val valentina
    vanessa vera veronica vic victor victoria vijay vikram vincent viv vivian vlad vladimir walter
    wanda wang wei wen wendy will william wolfgang xavier xiao xin yan yang yara yasmin yi ying
    yosef youssef yu yuki yuri yusuf yves yvonne zac zach zainab zara zhang zoe анна аня борис дима
    елена зоя иван катя мария маша ольга саша"""
)
