import { CANCEL_CHANNEL, PHASE_BUCKETS_MS } from "../names.ts";

/** What Redis takes for a job beside its text: its hash, its stream's first node, and its places in the indexes. */
const OVERHEAD_BYTES = 6144;

/** A job's changes of state. The first argument of each is the job's id. */
export const jobScripts = {
  /** Then: terms, request, manifest, digests, event. Returns the outcome, a detail of it, and the released jobs. */
  createJob: `
local id, terms = ARGV[1], cjson.decode(ARGV[2])
local job, hash = terms.job, key('job', ARGV[1])
if job.idempotency then
  local earlier = fields(key('idempotency', job.idempotency), 'id', 'fingerprint')
  if earlier.id then return {earlier.fingerprint == terms.fingerprint and 'replayed' or 'conflict', earlier.id, {}} end
end

local weight, fileBytes, missing = surveyPieces(job.owner, ARGV[5])
job.size = job.size + weight

local account, flight = fields(key('owner', job.owner), 'jobs', 'bytes', 'paidAt'), numbers(key('flight'))
local own = tonumber(account.jobs or 0)
if terms.jobs > 0 and own >= terms.jobs then return {'jobs', 0, {}} end
if terms.cpuSeconds > 0 and mayRunAt(account) > now then return {'cpu', mayRunAt(account) - now, {}} end
if terms.jobs > 0 and own > 0 and (account.bytes or 0) + job.size > terms.queue.bytes / 2 then return {'bytes', 0, {}} end
if terms.jobs > 0 and job.webhook and call('ZCARD', key('owner', job.owner, 'notices')) >= terms.jobs then
  return {'notices', 0, {}}
end
-- The last tenth of the queue is kept for owners who have nothing in it.
local share = own > 0 and 0.9 or 1
local fits = flight.jobs < terms.queue.jobs * share and flight.bytes + job.size <= terms.queue.bytes * share
if flight.jobs > 0 and not fits then return {'full', 0, {}} end
if #missing > 0 then return {'missing', missing, {}} end
if fileBytes ~= terms.fileBytes then return {'sizes', 0, {}} end

local function staged(field) return key('staged', id, field) end
for field, count in pairs(terms.pieces) do
  if call('HLEN', staged(field)) ~= count then return redis.error_reply('ERR the pieces of a request were lost') end
end
local function claim(holder, field, head)
  setLong(holder, field, head, terms.more[field])
  if terms.more[field] == 0 then return end
  call('RENAME', staged(field), holder .. ':pieces')
  call('PERSIST', holder .. ':pieces')
end

job.number = call('INCR', key('sequence'))
for name, value in pairs(job) do call('HSET', hash, name, value) end
call('HSET', hash, 'state', 'queued', 'createdAt', now, 'attempt', 0, 'bytes', #ARGV[3] + terms.more.request + ${OVERHEAD_BYTES})
claim(hash, 'request', ARGV[3])
if job.upload and call('HINCRBY', key('upload', job.upload), 'users', 1) == 1 then
  claim(key('upload', job.upload), 'files', ARGV[4])
  call('HSET', key('upload', job.upload), 'owner', job.owner, 'digests', ARGV[5], 'weight', weight)
  holdPieces(job.owner, ARGV[5])
end
if job.idempotency then call('HSET', key('idempotency', job.idempotency), 'id', id, 'fingerprint', terms.fingerprint) end
call('ZADD', key('owner', job.owner, 'jobs'), job.number, id)
append(hash, 6)
enter(id, job, terms.cpuSeconds)
return {'created', now, dispatch()}`,

  /** Then: the most failures with which it may start. Returns nothing if it is over, and 0 if it has had more. */
  startJob: `
local hash = key('job', ARGV[1])
local job = fields(hash, 'state', 'owner', 'format', 'attempt', 'excused', 'createdAt', 'cancelled', 'upload', 'request')
if not job.owner or job.state == 'done' then return nil end
local failures = job.attempt - (job.excused or 0)
if failures > tonumber(ARGV[2]) then return 0 end
local attempt = call('HINCRBY', hash, 'attempt', 1)
call('HSET', hash, 'state', 'running')
ARGV[2] = '{"type":"state","state":"running","attempt":' .. attempt .. '}'
append(hash, 2)
call('PUBLISH', hash, 'event')
local facts = {
  number = attempt, failures = failures, owner = job.owner, format = tonumber(job.format),
  queueMs = now - job.createdAt, cancelled = job.cancelled ~= nil,
  cpuSeconds = tonumber(call('HGET', key('owner', job.owner), 'cpuSeconds') or 0),
}
return {cjson.encode(facts), job.request or '', job.upload or false, job.upload and call('HGET', key('upload', job.upload), 'files') or false}`,

  /** Then: attempt. */
  excuseAttempt: `
local hash = key('job', ARGV[1])
if isLatest(hash, ARGV[2]) then call('HINCRBY', hash, 'excused', 1) end`,

  /** Then: attempt, events. */
  appendEvents: `
local hash = key('job', ARGV[1])
if not isLatest(hash, ARGV[2]) then return end
append(hash, 3)
call('PUBLISH', hash, 'event')`,

  /** Then: attempt, field, the head of the contents, and the bytes of their pieces. */
  attachFile: `
local hash = key('job', ARGV[1])
if not isLatest(hash, ARGV[2]) then return end
call('HINCRBY', hash, 'bytes', #ARGV[3] + #ARGV[4] - call('HSTRLEN', hash, ARGV[3]))
setLong(hash, ARGV[3], ARGV[4], tonumber(ARGV[5]))`,

  /** Then: attempt, name, piece. */
  attachPiece: `
local hash = key('job', ARGV[1])
if not isLatest(hash, ARGV[2]) then return end
call('HINCRBY', hash, 'bytes', #ARGV[4] - call('HSTRLEN', hash .. ':pieces', ARGV[3]))
call('HSET', hash .. ':pieces', ARGV[3], ARGV[4])`,

  /** Then: field, value. An empty value removes the field. */
  markJob: `
local hash = key('job', ARGV[1])
if call('EXISTS', hash) == 0 then return end
if ARGV[3] == '' then call('HDEL', hash, ARGV[2]) else call('HSET', hash, ARGV[2], ARGV[3]) end`,

  /** Then: terms, summary, result, events. Terms with no attempt end whichever is the latest. Returns the released jobs. */
  finishJob: `
local id, terms, summary = ARGV[1], cjson.decode(ARGV[2]), cjson.decode(ARGV[3])
local hash, totals = key('job', id), key('totals')
local job = fields(hash, 'state', 'owner', 'attempt', 'queue', 'size', 'webhook')
-- Charged even if the job has gone, or deleting it would be a way to run for nothing.
if terms.owner then charge(terms.owner, terms.costMs) end
if not job.owner or job.state == 'done' or (terms.attempt and terms.attempt ~= tonumber(job.attempt)) then return {} end

call('HSET', hash, 'state', 'done', 'verdict', summary.verdict)
setLong(hash, 'result', ARGV[4], terms.more)
call('HINCRBY', hash, 'bytes', #ARGV[4])
append(hash, 5)
if job.webhook then
  call('HSET', key('notices'), id, '{"webhook":' .. job.webhook .. ',"owner":' .. cjson.encode(job.owner) .. ',"at":' .. now .. ',"summary":' .. ARGV[3] .. '}')
  call('HDEL', hash, 'webhook')
  call('ZADD', key('owner', job.owner, 'notices'), now, id)
end

call('HINCRBY', totals, 'verdict:' .. summary.verdict .. ':' .. summary.compiler.id, 1)
call('HINCRBY', totals, 'files:compiled', summary.build.compiled)
call('HINCRBY', totals, 'files:cached', summary.build.cached)
for _, phase in ipairs({'queue', 'build', 'run', 'total'}) do
  local took, bucket = summary.timing[phase .. 'Ms'], 'more'
  for _, bound in ipairs({${PHASE_BUCKETS_MS.toReversed()}}) do if took <= bound then bucket = bound end end
  call('HINCRBY', totals, phase .. ':' .. bucket, 1)
  call('HINCRBY', totals, phase .. ':sum', math.floor(took + 0.5))
end

leave(id, job)
rank(job.owner)
keep(id, terms.retention.seconds)
trim(terms.retention.seconds, terms.retention.bytes)
call('PUBLISH', hash, 'done')
return dispatch()`,

  /** Returns the state, milliseconds since creation and the offer; nothing if it is over. */
  cancelJob: `
local hash = key('job', ARGV[1])
local job = fields(hash, 'state', 'createdAt', 'offer')
if not job.state or job.state == 'done' then return nil end
call('HSET', hash, 'cancelled', 1)
call('PUBLISH', '${CANCEL_CHANNEL}', ARGV[1])
return {job.state, now - job.createdAt, job.offer}`,

  eraseJob: `
if call('HGET', key('job', ARGV[1]), 'state') == 'done' then erase(ARGV[1]) end`,
};
