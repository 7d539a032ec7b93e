#include "document/query.h"

#include "calculation/budgets.h"
#include "core/runtime/cancel_scope.h"
#include "core/values/error.h"
#include "document/strings.h"
#include "document/workbook_document.h"

#include <QPointer>

namespace cascade::gui {

Query::Query(WorkbookDocument& document, OnEdit onEdit) : document_(document), onEdit_(onEdit) {}

Query::~Query() {
    cancel();
}

Query& Query::once(WorkbookDocument& document) {
    auto* query = new Query(document, OnEdit::Repeat);
    query->setParent(&document);
    connect(query, &Query::failed, &document, &WorkbookDocument::refused);
    connect(query, &Query::failed, query, &QObject::deleteLater);
    connect(query, &Query::answered, query, &QObject::deleteLater);
    connect(query, &Query::dropped, query, &QObject::deleteLater);
    return *query;
}

void Query::cancel() {
    if (isRunning()) {
        document_.worker_->withdraw(std::exchange(job_, JobNumber::None));
        question_.reset();
        std::erase(document_.queries_, this);
    }
}

void Query::start(Question question) {
    cancel();
    question_ = std::make_shared<const Question>(std::move(question));
    document_.queries_.push_back(this);
    document_.progressTimer_.start();
    post();
}

void Query::post() {
    job_ =
        document_.worker_->post([self = QPointer(this), document = &document_,
                                 engine = document_.engine_, question = question_](JobNumber job) {
            Reply reply;
            QString failure;
            try {
                if (engine->calculator().isUpToDate()) {
                    const CancelScope scope(&engine->cancel());
                    reply = (*question)(*engine);
                } else {
                    failure = tr("The calculation was stopped. Press F9 to finish it.");
                }
            } catch (const RaisedError& raised) {
                failure = toQt(raised.error().as<Error>().message);
            } catch (const std::bad_alloc&) {
                failure = toQt(describeLackOfMemory());
            } catch (const std::exception& error) {
                failure = error.what();
            }
            QMetaObject::invokeMethod(document, [self, job, reply = std::move(reply), failure] {
                if (self) {
                    self->finish(job, reply, failure);
                }
            });
        });
}

void Query::finish(JobNumber job, const Reply& reply, const QString& failure) {
    if (job != job_) {
        return;
    }
    job_ = JobNumber::None;
    question_.reset();
    std::erase(document_.queries_, this);
    if (reply) {
        const QPointer self(this);
        reply();
        if (self) {
            Q_EMIT answered();
        }
    } else {
        Q_EMIT failed(failure);
    }
}

void Query::drop() {
    cancel();
    Q_EMIT dropped();
}

} // namespace cascade::gui
